use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// The bytes of a regular file.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    dectab_text::read(path).map_err(|cause| format!("cannot read `{}`: {cause}", path.display()))
}

/// Replaces the file whole or not at all. It keeps its permissions, and a link to it stays a link.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let write = || {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = target.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only or not a regular file"));
        }
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let mut draft =
            tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        draft.write_all(bytes)?;
        old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
        draft.as_file().sync_all()?;
        draft.persist(target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::NotFound => "its folder does not exist".to_owned(),
            ErrorKind::PermissionDenied => "permission is denied".to_owned(),
            _ => error.to_string(),
        };
        format!("cannot write `{}`: {cause}", path.display())
    })
}

/// Fails if `output` is `input`, under any name.
pub fn refuse_to_overwrite(input: &Path, output: &Path) -> Result<(), String> {
    if output.is_file()
        && input.is_file()
        && same_file::is_same_file(input, output).unwrap_or(false)
    {
        return Err(format!("`{}` is an input, and would be overwritten", output.display()));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn writing_through_a_link_keeps_the_link_and_the_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        let link = folder.path().join("link");
        write(&file, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&file, &link).unwrap();
        write(&link, b"new").unwrap();
        assert_eq!(
            (read(&file).unwrap(), file.metadata().unwrap().permissions().mode() & 0o777),
            (b"new".to_vec(), 0o640)
        );
        assert!(link.is_symlink() && refuse_to_overwrite(&file, &link).is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
