//! The words that a cell may hold and that are no plain values. Each list has `|` between them.

/// These mean `-` in a condition.
pub const ANY: &str = "*|any|any value|anything|don't care|don’t care|dont care|doesn't matter|\
    does not matter|irrelevant|whatever|egal|beliebig|peu importe|indifférent|cualquiera|qualsiasi";

/// These mean `-` in a last rule that tests nothing else.
pub const OTHERWISE: &str =
    "else|otherwise|anything else|everything else|all other|all others|any other|sonst|sinon";

/// These may mean `-`, or be a value.
pub const MAYBE_ANY: &str = "all|both|either|every|always|other|others|default|rest|remaining|\
    n/a|n.a.|na|#n/a|not applicable|dc|tbd|empty|blank|(empty)|(blank)|(any)|(all)|<any>|null|nil|\
    ditto|same|\"|''|〃|_|.|...|…|~|%|/|alle|andere|sonstige|übrige|tous|toutes|tout|autre|autres|\
    todos|todas|otro|otros|tutti|altro|overige";

/// Each comes before those that it starts with.
pub const NEGATIONS: &str = "!=|<>|≠|not in |not |nicht |all except |any except |anything except |\
    all but |anything but |except |other than |außer |sauf ";

/// A text that starts or ends with one of these compares, or stands for many values.
pub const COMPARING: &str = "more|less|fewer|higher|lower|greater|better|worse|older|younger|above|\
    below|over|under|up|between|from|before|after|since|until|least|most|min|max|later|earlier|\
    positive|negative|starts|starting|begins|ends|ending|contains|like|matches|in|any|all|other|\
    others|neither|either|except|excluding|etc|mehr|weniger|höher|ab|bis|über|unter|alle|plus|moins";

/// A stub with one of these may have bounds for its cells.
pub const BOUNDING: &str = "min|max|minimum|maximum|from|upto|up|least|most|threshold|until|since|\
    before|after|above|below|effective|ab|von|bis|seit|desde|hasta|mínimo|mínima|máximo|máxima|\
    partir|jusqu|depuis|minimo|massimo|fino|vanaf|<|<=|>|>=|≤|≥";

/// Under a stub with one of these, digits with a point or a dash may be a name.
pub const NAMING: &str = "version|release|sku|phone|part|article|isbn|icd";

/// A text of several words that starts with one of these may stand for all that no rule names.
pub const SWEEPING: &str = "any|all|every|everyone|everybody|anyone|other|others|rest|remaining|\
    alle|andere|sonstige|übrige|restliche|autres|tous|toutes|reste|otros|otras|todos|todas|resto|\
    altri|tutti|overige";

/// After a comma, these belong to the name before it.
pub const NAME_ENDINGS: &str = "inc|ltd|llc|llp|plc|corp|s.a|jr|sr|the";

/// These may head a line of sums.
pub const TOTALS: &str = "total|totals|subtotal|sub-total|grand total|sum|summe|gesamt|gesamtsumme|\
    zwischensumme|insgesamt|sous-total|somme|suma|totale|totaal|итого|合計|合计";

/// A line with nothing but these under the stubs may describe them.
pub const UNITS: &str = "string|text|number|numeric|integer|int|decimal|float|double|boolean|bool|\
    date|enum|list|code|name|category|unit|units|y/n|yes/no|ja/nein|zahl|%|percent|€|$|£|eur|usd|gbp|\
    chf|kg|lb|lbs|km|cm|mm|°c|years|months|days|hours|jahre|tage|pcs";

/// These may join two values, or the ends of a range.
pub const JOINING: &str = "and|&|+|-|to|through|nor|but|und|oder|bis|et|ou|à";

/// A number after one of these is part of a name, as in `Tier 1`.
pub const NUMBERED: &str = "tier|level|zone|class|group|type|grade|category|plan|stage|phase|band|\
    step|option|region|priority|stufe|klasse|gruppe";

/// The first letters of these may be the ends of a range, as in `Mon-Fri`.
pub const CALENDAR: &str = "monday|tuesday|wednesday|thursday|friday|saturday|sunday|january|\
    february|march|april|may|june|july|august|september|october|november|december|montag|dienstag|\
    mittwoch|donnerstag|freitag|samstag|sonntag";

/// In any letter case.
pub fn has(list: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    list.split('|').any(|word| word == text)
}
