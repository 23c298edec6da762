//! Saving and recovery keep a file's attributes, and work where the file system lacks a feature.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use bcnb::notebook::{Cell, Notebook, Overwrite, Recovery, SaveError, Storage, Waker};
use nix::libc::{self, c_int, c_long};

use crate::support::*;

const ACL: &str = "system.posix_acl_access";
#[cfg(target_arch = "x86_64")]
const RENAMES: &[c_long] = &[libc::SYS_rename, libc::SYS_renameat, libc::SYS_renameat2];
#[cfg(not(target_arch = "x86_64"))]
const RENAMES: &[c_long] = &[libc::SYS_renameat, libc::SYS_renameat2];

/// Makes the system calls fail with `error`, for the rest of this test and what it starts.
#[allow(unsafe_code)]
fn refuse(calls: &[c_long], error: c_int) {
    use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_LD, BPF_RET, BPF_W};
    let step = |code: u32, k: u32, jf: u8| libc::sock_filter { code: code as u16, jt: 0, jf, k };
    let mut steps = vec![step(BPF_LD | BPF_W | BPF_ABS, 0, 0)];
    for &call in calls {
        steps.push(step(BPF_JMP | BPF_JEQ, call as u32, 1));
        steps.push(step(BPF_RET, libc::SECCOMP_RET_ERRNO | error as u32, 0));
    }
    steps.push(step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0));
    let filter = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
    nix::sys::prctl::set_no_new_privs().unwrap();
    // SAFETY: the filter points to its steps, which the kernel copies.
    let status = unsafe { libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER, &filter) };
    assert_eq!(status, 0);
}

/// An access control list by which the owner and user 1234 may read and write, and nobody else.
fn one_named_user() -> Vec<u8> {
    let entries = [(1u16, 6u16, u32::MAX), (2, 6, 1234), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let bytes = entries.into_iter().flat_map(|(tag, rights, id)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    2u32.to_le_bytes().into_iter().chain(bytes).collect()
}

fn save(path: &Path, text: &str) -> Result<(), SaveError> {
    let mut notebook = open(path);
    enter(&mut notebook, 0, text);
    notebook.save(Overwrite::Refuse)
}

/// Saves a longer text and a shorter one, and checks that each is all that the folder holds.
#[track_caller]
fn assert_saves(path: &Path) {
    for (text, end) in [("111 + 222", "111 + 222\n#> 333\n"), ("2", "\n2\n#> 2\n")] {
        save(path, text).unwrap();
        assert!(fs::read_to_string(path).unwrap().ends_with(end));
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }
}

#[test]
fn a_save_keeps_the_access_control_list_and_extended_attributes_even_if_they_cannot_be_set() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    xattr::set(&path, ACL, &one_named_user()).unwrap();
    xattr::set(&path, "user.tag", b"taxes").unwrap();
    for refused in [&[][..], &[libc::SYS_fsetxattr]] {
        refuse(refused, libc::EPERM);
        assert_saves(&path);
        assert_eq!(xattr::get(&path, ACL).unwrap(), Some(one_named_user()));
        assert_eq!(xattr::get(&path, "user.tag").unwrap().unwrap(), b"taxes");
    }
}

#[test]
fn a_save_does_not_open_a_file_to_those_whom_its_folder_admits_to_new_files() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    xattr::set(folder.root(), "system.posix_acl_default", &one_named_user()).unwrap();
    assert_saves(&path);
    assert_eq!(xattr::get(&path, ACL).unwrap(), None);
}

#[test]
fn without_syncing_or_attributes_a_file_is_still_replaced_whole() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    let old = fs::File::open(&path).unwrap();
    refuse(&[libc::SYS_fsync], libc::EINVAL);
    refuse(&[libc::SYS_flistxattr], libc::ENOTSUP);
    assert_saves(&path);
    assert_eq!(std::io::read_to_string(old).unwrap(), "1\n");
}

#[test]
fn a_sync_that_fails_for_a_real_fault_fails_the_save() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    refuse(&[libc::SYS_fsync], libc::EIO);
    assert!(save(&path, "2").is_err());
    assert_eq!(folder.read("a.bc"), "1\n");
}

#[test]
fn where_permissions_cannot_be_set_a_file_keeps_its_own() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    fs::set_permissions(&path, Permissions::from_mode(0o664)).unwrap();
    refuse(&[libc::SYS_fchmod, libc::SYS_fchown], libc::EPERM);
    assert_saves(&path);
    assert_eq!(fs::metadata(&path).unwrap().mode() & 0o777, 0o664);
}

#[test]
fn a_mount_point_is_written_in_place_and_put_back_if_that_fails() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    refuse(RENAMES, libc::EBUSY);
    assert_saves(&path);
    let saved = folder.read("a.bc");
    refuse(&[libc::SYS_ftruncate], libc::EIO);
    assert!(save(&path, "3").is_err());
    assert_eq!(folder.read("a.bc"), saved);
}

#[test]
fn without_locks_work_is_kept_and_is_offered_only_once_its_owner_has_gone() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    refuse(&[libc::SYS_flock], libc::ENOLCK);
    let mut notebook = Notebook::new(&flags(), Waker::none());
    notebook.insert(0, Cell::code("6 * 7"));
    let mut recovery = Recovery::start(&storage, Waker::none());
    recovery.keep(&notebook);
    let written = || {
        let mut files =
            fs::read_dir(folder.path("recovery")).ok()?.flatten().map(|file| file.path());
        files.find(|path| path.extension().is_some_and(|extension| extension == "toml"))
    };
    while written().is_none() {
        assert!(!recovery.is_off(), "{:?}", recovery.take_error());
        std::thread::yield_now();
    }
    assert!(storage.orphans().is_empty());
    drop(recovery);
    assert_eq!(texts(storage.orphans()[0].cells()), ["6 * 7"]);

    // As a killed process leaves it, whose id has since gone to another.
    fs::write(written().unwrap().with_extension("lock"), format!("{} 1", std::process::id()))
        .unwrap();
    assert_eq!(storage.orphans().len(), 1);
}

#[test]
fn with_no_home_folder_recovery_says_that_it_is_off() {
    let mut recovery = Recovery::start(&Storage::none(), Waker::none());
    assert!(recovery.is_off());
    assert_eq!(recovery.take_error().unwrap().to_string(), "there is no home folder");
}
