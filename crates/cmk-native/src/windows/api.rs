//! Safe forms of the calls that Rust's library lacks. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::os::windows::io::{AsRawHandle, BorrowedHandle, FromRawHandle, OwnedHandle};
use std::path::Path;
use std::process::Child;
use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::{HANDLE, INVALID_HANDLE_VALUE, NTSTATUS};
use windows_sys::Win32::Globalization::MultiByteToWideChar;
use windows_sys::Win32::Storage::FileSystem as files;
use windows_sys::Win32::System::{
    Console as console, JobObjects as jobs, SystemInformation as system,
};

#[link(name = "ntdll")]
unsafe extern "system" {
    fn NtResumeProcess(process: HANDLE) -> NTSTATUS;
    fn RtlGetVersion(version: *mut system::OSVERSIONINFOEXW) -> NTSTATUS;
}

fn checked(succeeded: i32) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn size<T>(value: &T) -> u32 {
    size_of_val(value) as u32
}

/// A job object: a set of processes, which all that they start joins too.
pub struct Job(OwnedHandle);

impl Job {
    pub fn new() -> io::Result<Self> {
        // SAFETY: both pointers may be null.
        let handle = unsafe { jobs::CreateJobObjectW(null(), null()) };
        checked(i32::from(!handle.is_null()))?;
        // SAFETY: the handle is open, and nothing else owns it.
        Ok(Self(unsafe { OwnedHandle::from_raw_handle(handle) }))
    }

    /// Says whether the processes end when the job is closed, as it is when this process ends.
    pub fn set_ends_on_close(&self, ends: bool) -> io::Result<()> {
        let mut limits = jobs::JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        // A program may ask to leave the job, as a compiler's server does, and fails if it cannot.
        limits.BasicLimitInformation.LimitFlags = jobs::JOB_OBJECT_LIMIT_BREAKAWAY_OK
            | if ends { jobs::JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE } else { 0 };
        let (job, class) = (self.0.as_raw_handle(), jobs::JobObjectExtendedLimitInformation);
        // SAFETY: the pointer and the size are those of the structure that the class names.
        checked(unsafe {
            jobs::SetInformationJobObject(job, class, (&raw const limits).cast(), size(&limits))
        })
    }

    pub fn add(&self, child: &Child) -> io::Result<()> {
        let job = self.0.as_raw_handle();
        // SAFETY: both handles are open.
        checked(unsafe { jobs::AssignProcessToJobObject(job, child.as_raw_handle()) })
    }

    /// How many of its processes have not ended.
    pub fn running(&self) -> u32 {
        let mut counts = jobs::JOBOBJECT_BASIC_ACCOUNTING_INFORMATION::default();
        let (job, class) = (self.0.as_raw_handle(), jobs::JobObjectBasicAccountingInformation);
        let length = size(&counts);
        // SAFETY: the pointer and the size are those of the structure that the class names.
        unsafe {
            jobs::QueryInformationJobObject(
                job,
                class,
                (&raw mut counts).cast(),
                length,
                null_mut(),
            )
        };
        counts.ActiveProcesses
    }

    pub fn terminate(&self) {
        // SAFETY: the handle is open.
        unsafe { jobs::TerminateJobObject(self.0.as_raw_handle(), 1) };
    }
}

/// Lets a child run that was created suspended.
pub fn resume(child: &Child) -> io::Result<()> {
    // SAFETY: the handle is open.
    match unsafe { NtResumeProcess(child.as_raw_handle()) } {
        0.. => Ok(()),
        status => Err(io::Error::other(format!("it cannot be resumed (status {status:#x})"))),
    }
}

/// The volume of a file, and its number there.
pub fn identity(file: &File) -> io::Result<(u64, u64)> {
    let mut facts = files::BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: the handle is open, and the pointer is to a structure of the right type.
    checked(unsafe { files::GetFileInformationByHandle(file.as_raw_handle(), &mut facts) })?;
    let index = u64::from(facts.nFileIndexHigh) << 32 | u64::from(facts.nFileIndexLow);
    Ok((facts.dwVolumeSerialNumber.into(), index))
}

/// The name that a folder lists for a path, which may differ in letter case or be the long form.
pub fn listed_name(path: &Path) -> Option<OsString> {
    let path: Vec<u16> = path.as_os_str().encode_wide().chain([0]).collect();
    let mut entry = files::WIN32_FIND_DATAW::default();
    // SAFETY: the path ends in a zero, and the pointer is to a structure of the right type.
    let search = unsafe { files::FindFirstFileW(path.as_ptr(), &mut entry) };
    if search == INVALID_HANDLE_VALUE {
        return None;
    }
    // SAFETY: the search is open.
    unsafe { files::FindClose(search) };
    entry.cFileName.split(|&unit| unit == 0).next().map(OsString::from_wide)
}

/// When a file was last changed in any way, in tenths of a microsecond since the year 1601.
pub fn change_time(file: &File) -> io::Result<i64> {
    let mut times = files::FILE_BASIC_INFO::default();
    let (handle, class, length) = (file.as_raw_handle(), files::FileBasicInfo, size(&times));
    // SAFETY: the pointer and the size are those of the structure that the class names.
    checked(unsafe {
        files::GetFileInformationByHandleEx(handle, class, (&raw mut times).cast(), length)
    })?;
    Ok(times.ChangeTime)
}

/// Whether a handle is to something on a disk, and not to a pipe or a device.
pub fn is_on_disk(file: &File) -> bool {
    // SAFETY: the handle is open.
    unsafe { files::GetFileType(file.as_raw_handle()) == files::FILE_TYPE_DISK }
}

/// The true version of Windows, which `GetVersionEx` tells only to a program with a manifest.
pub fn version() -> system::OSVERSIONINFOEXW {
    let mut version = system::OSVERSIONINFOEXW::default();
    version.dwOSVersionInfoSize = size(&version);
    // SAFETY: the structure holds its own size.
    unsafe { RtlGetVersion(&mut version) };
    version
}

pub fn host_name() -> OsString {
    let mut name = [0; 256];
    let (kind, mut length) = (system::ComputerNameDnsHostname, name.len() as u32);
    // SAFETY: the buffer has room for `length` units.
    let succeeded = unsafe { system::GetComputerNameExW(kind, name.as_mut_ptr(), &mut length) };
    OsString::from_wide(checked(succeeded).map_or(&[], |()| &name[..length as usize]))
}

pub fn memory() -> system::MEMORYSTATUSEX {
    let mut memory = system::MEMORYSTATUSEX::default();
    memory.dwLength = size(&memory);
    // SAFETY: the structure holds its own size.
    unsafe { system::GlobalMemoryStatusEx(&mut memory) };
    memory
}

/// For each physical core, how many logical ones it has.
pub fn cores() -> Vec<usize> {
    let mut entries = vec![system::SYSTEM_LOGICAL_PROCESSOR_INFORMATION::default(); 1024];
    let mut length = size_of_val(&entries[..]) as u32;
    // SAFETY: the buffer has room for `length` bytes.
    let succeeded =
        unsafe { system::GetLogicalProcessorInformation(entries.as_mut_ptr(), &mut length) };
    entries.truncate(checked(succeeded).map_or(0, |()| length as usize / size_of_val(&entries[0])));
    let cores = entries.iter().filter(|it| it.Relationship == system::RelationProcessorCore);
    cores.map(|core| core.ProcessorMask.count_ones() as usize).collect()
}

/// Does nothing to a stream that is no console.
pub fn allow_escape_codes(stream: BorrowedHandle<'_>) {
    let (handle, mut mode) = (stream.as_raw_handle(), 0);
    // SAFETY: the handle is open, and the pointer is to a number.
    unsafe {
        if console::GetConsoleMode(handle, &mut mode) != 0 {
            console::SetConsoleMode(handle, mode | console::ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        }
    }
}

/// If this fails, an event keeps its usual effect.
pub fn on_console_event(handler: extern "system" fn(u32) -> i32) {
    // SAFETY: the handler is a safe function, and lasts as long as the program.
    unsafe { console::SetConsoleCtrlHandler(Some(handler), 1) };
}

pub fn console_code_page() -> Option<u32> {
    // SAFETY: the call takes nothing.
    Some(unsafe { console::GetConsoleCP() }).filter(|&page| page != 0)
}

/// Text in a code page, as UTF-16.
pub fn to_wide(text: &[u8], page: u32) -> Option<Vec<u16>> {
    let (mut wide, length) = (vec![0; text.len()], i32::try_from(text.len()).ok()?);
    // SAFETY: both buffers have `length` items.
    let made =
        unsafe { MultiByteToWideChar(page, 0, text.as_ptr(), length, wide.as_mut_ptr(), length) };
    wide.truncate(usize::try_from(made).ok().filter(|&made| made > 0)?);
    Some(wide)
}
