//! The console, and the code pages that programs print in.

use std::io;
use std::os::windows::io::AsHandle;

use cmk_host::CodePage;
use cmk_values::Value;
use windows_sys::Win32::Globalization::{CP_ACP, CP_OEMCP, CP_UTF8};

use super::api;

pub fn allow_colours() {
    api::allow_escape_codes(io::stdout().as_handle());
    api::allow_escape_codes(io::stderr().as_handle());
}

pub fn decode(printed: &[u8], page: CodePage) -> Option<Value> {
    let number = match page {
        CodePage::Console => api::console_code_page().unwrap_or(CP_ACP),
        CodePage::Ansi => CP_ACP,
        CodePage::Oem => CP_OEMCP,
    };
    if number == CP_UTF8 || printed.is_ascii() {
        return None;
    }
    Some(String::from_utf16_lossy(&api::to_wide(printed, number)?).into())
}
