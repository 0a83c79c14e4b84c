//! Crates that tests write and hand to cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The root of this checkout.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Tests and benchmarks run from `target/PROFILE/deps`.
fn target_folder() -> PathBuf {
    std::env::current_exe().unwrap().ancestors().nth(3).unwrap().to_owned()
}

/// The lines of a manifest that optimise the crate `name` and the runtime, and nothing else.
pub(crate) fn release_settings(name: &str) -> String {
    let settings = "opt-level = 3\ndebug = false\ndebug-assertions = false\noverflow-checks = false\nincremental = false";
    format!(
        "[profile.dev.package.{name}]\n{settings}\n[profile.dev.package.dectab-runtime]\n{settings}\n"
    )
}

/// A crate that depends on `dectab`. All of them share a target folder, so `dectab` builds once.
pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    /// An empty crate with `dectab` as its dependency.
    pub fn new(name: &str) -> Self {
        Self::with_manifest(name, "2024", "dectab = { path = DECTAB }")
    }

    /// The same with the settings of a release build. The macro is still the one that all share.
    pub fn optimised(name: &str) -> Self {
        Self::with_manifest(
            name,
            "2024",
            &format!("dectab = {{ path = DECTAB }}\n{}", release_settings(name)),
        )
    }

    /// The same with other dependencies, in which `DECTAB` stands for the path of this checkout.
    pub fn with_manifest(name: &str, edition: &str, dependencies: &str) -> Self {
        let scratch = Self { folder: target_folder().join("scratch").join(name) };
        let _ = fs::remove_dir_all(&scratch.folder);
        let dependencies = dependencies.replace("DECTAB", &format!("'{}'", workspace().display()));
        let package =
            format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"{edition}\"");
        scratch.write(
            "Cargo.toml",
            format!("{package}\n[workspace]\n[dependencies]\n{dependencies}\n"),
        );
        scratch.write("Cargo.lock", fs::read(workspace().join("Cargo.lock")).unwrap());
        scratch
    }

    /// A copy of the whole workspace, to be edited.
    pub fn of_workspace(name: &str) -> Self {
        let scratch = Self::new(name);
        copy(workspace(), scratch.folder());
        scratch
    }

    /// The folder of its `Cargo.toml`.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Writes a file of the crate.
    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// A cargo command in the crate, with the words of `arguments`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo
            .current_dir(&self.folder)
            .envs([
                ("CARGO_INCREMENTAL", "0"),
                ("CARGO_NET_OFFLINE", "true"),
                ("CARGO_PROFILE_DEV_DEBUG", "0"),
                ("CARGO_TERM_QUIET", "true"),
                ("CARGO_TERM_COLOR", "never"),
            ])
            .args(arguments.split(' '));
        cargo.env("CARGO_TARGET_DIR", self.folder.with_file_name("target"));
        cargo
    }

    /// Runs cargo, which must succeed with no warning, and returns what it printed.
    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && errors.is_empty(),
            "in {}:\n{errors}",
            self.folder.display()
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Runs cargo, which must fail, and returns its messages.
    #[track_caller]
    pub fn fails(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(
            !output.status.success(),
            "`cargo {arguments}` passed in {}",
            self.folder.display()
        );
        String::from_utf8(output.stderr).unwrap()
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let name = entry.file_name();
        if name == "target" || name == "node_modules" || name.to_string_lossy().starts_with('.') {
        } else if entry.path().is_dir() {
            copy(&entry.path(), &to.join(name));
        } else {
            fs::copy(entry.path(), to.join(name)).unwrap();
        }
    }
}
