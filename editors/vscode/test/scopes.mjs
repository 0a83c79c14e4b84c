// Colours text as VS Code does, with the grammars that package.json names and VS Code's own for Rust.
import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

export const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const { grammars } = JSON.parse(read("package.json")).contributes;
const all = [...grammars, { scopeName: "source.rust", path: "node_modules/tm-grammars/grammars/rust.json" }];

await oniguruma.loadWASM(readFileSync(new URL("../node_modules/vscode-oniguruma/release/onig.wasm", import.meta.url)));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => JSON.parse(read(all.find((grammar) => grammar.scopeName === scope).path)),
  getInjections: (scope) => grammars.filter((grammar) => grammar.injectTo?.includes(scope)).map((grammar) => grammar.scopeName),
});

// Gives a function from text to lines. A line's `having(scope)` lists its stretches with that scope.
async function colourer(root) {
  const grammar = await registry.loadGrammar(root);
  return (source) => {
    let state = textmate.INITIAL;
    return source.split(/\r?\n/).map((text) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(text, state);
      state = ruleStack;
      const having = (scope) => {
        const stretches = [];
        let end = -1;
        for (const token of tokens.filter((token) => token.scopes.some((name) => `${name}.`.startsWith(`${scope}.`)))) {
          stretches.push((token.startIndex === end ? stretches.pop() : "") + text.slice(token.startIndex, token.endIndex));
          end = token.endIndex;
        }
        return stretches.map((stretch) => stretch.trim()).filter(Boolean);
      };
      return { text, having };
    });
  };
}

export const colourTables = await colourer("source.dectab");
export const colourRust = await colourer("source.rust");
