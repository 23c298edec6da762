//! What the C library knows of a locale.

use std::ffi::{CStr, CString};

use nix::libc;

/// The name of the locale's character set, or `None` if the locale is not installed.
#[allow(unsafe_code)]
pub fn codeset_of(locale: &str) -> Option<String> {
    let name = CString::new(locale).ok()?;
    // SAFETY: the locale is checked, is used by this thread alone, and is freed after its last use.
    // `nl_langinfo` always gives a C string, which is copied while the locale lives.
    unsafe {
        let locale = libc::newlocale(libc::LC_CTYPE_MASK, name.as_ptr(), std::ptr::null_mut());
        if locale.is_null() {
            return None;
        }
        let earlier = libc::uselocale(locale);
        let codeset = CStr::from_ptr(libc::nl_langinfo(libc::CODESET)).to_str().map(str::to_owned);
        libc::uselocale(earlier);
        libc::freelocale(locale);
        codeset.ok().filter(|codeset| !codeset.is_empty())
    }
}
