use std::os::unix::fs::{PermissionsExt, symlink};

use tempfile::{TempDir, tempdir};

use super::*;

fn folder_with_old_file() -> (TempDir, PathBuf) {
    let folder = tempdir().unwrap();
    let path = folder.path().join("pi.txt");
    fs::write(&path, "old").unwrap();
    (folder, path)
}

fn write_new(path: &Path) -> io::Result<()> {
    Destination::open(path)?.write(|out| out.write_all(b"new"))
}

fn message(result: io::Result<()>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_nothing_else() {
    let (folder, path) = folder_with_old_file();
    let result = Destination::open(&path).unwrap().write(|out| {
        out.write_all(&vec![b'1'; 1 << 20])?;
        Err(io::ErrorKind::StorageFull.into())
    });
    assert_eq!(result.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn without_unnamed_files_the_draft_exists_only_while_it_is_written() {
    let (folder, path) = folder_with_old_file();
    let begin = || {
        Replacement::begin(path.clone(), None)
            .unwrap()
            .with_named_draft()
    };
    let contents = || {
        let count = fs::read_dir(&folder).unwrap().count();
        (count, fs::read_to_string(&path).unwrap())
    };
    let (failing, succeeding) = (begin(), begin());
    assert_eq!(contents(), (1, "old".into()));
    let full = |_: &File| Err(io::ErrorKind::StorageFull.into());
    assert!(failing.commit(full).is_err());
    assert_eq!(contents(), (1, "old".into()));
    succeeding
        .commit(|mut file| file.write_all(b"new"))
        .unwrap();
    assert_eq!(contents(), (1, "new".into()));
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_the_link_to_it() {
    let (folder, path) = folder_with_old_file();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let link = folder.path().join("link");
    symlink("pi.txt", &link).unwrap();
    write_new(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_eq!(
        fs::metadata(&path).unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_new_file_gets_the_permissions_of_any_other() {
    let (folder, ordinary) = folder_with_old_file();
    let path = folder.path().join("new.txt");
    write_new(&path).unwrap();
    let permissions = |path| fs::metadata(path).unwrap().permissions();
    assert_eq!(permissions(&path), permissions(&ordinary));
}

#[test]
fn what_cannot_become_a_file_is_refused_before_the_work() {
    let (folder, _) = folder_with_old_file();
    symlink("loop", folder.path().join("loop")).unwrap();
    for name in [
        ".",
        "missing/pi.txt",
        "missing/",
        "pi.txt/below",
        "loop",
        &"n".repeat(300),
    ] {
        assert!(
            Destination::open(&folder.path().join(name)).is_err(),
            "{name}"
        );
    }
}

#[test]
fn a_result_larger_than_the_disk_is_refused_before_the_work() {
    let (_folder, path) = folder_with_old_file();
    let output = Destination::open(&path).unwrap();
    assert!(output.require_room(Bytes(10)).is_ok());
    assert!(message(output.require_room(Bytes(u64::MAX))).contains("the disk has room for"));
}

#[test]
fn a_whole_result_is_kept_when_its_target_cannot_be_replaced() {
    let (_folder, path) = folder_with_old_file();
    let output = Destination::open(&path).unwrap();
    fs::remove_file(&path).unwrap();
    fs::create_dir(&path).unwrap();
    let message = message(output.write(|out| out.write_all(b"new")));
    let (_, kept) = message.split_once("the whole result is in ").unwrap();
    assert_eq!(fs::read(kept).unwrap(), b"new");
}
