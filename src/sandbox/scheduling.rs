//! Lets threads that answer people go before the programs that keep every core busy.
#![allow(unsafe_code)]

/// Asks for short time slices for this thread. From Linux 6.12, it then interrupts a running
/// program when it wakes, where it would have waited some milliseconds for the slice to end. Its
/// share of the CPU stays the same, so no program is starved. Earlier kernels ignore the request.
#[cfg(target_os = "linux")]
pub fn prefer_quick_turns() {
    const SLICE_NANOSECONDS: u64 = 300_000;
    let size = size_of::<libc::sched_attr>() as u32;
    // SAFETY: `sched_attr` is plain numbers, and the calls touch no more than `size` bytes of it.
    unsafe {
        let mut own: libc::sched_attr = std::mem::zeroed();
        let is_known = libc::syscall(libc::SYS_sched_getattr, 0, &raw mut own, size, 0) == 0;
        if is_known && own.sched_policy == libc::SCHED_OTHER as u32 {
            own.sched_runtime = SLICE_NANOSECONDS;
            own.sched_flags = libc::SCHED_FLAG_RESET_ON_FORK as u64;
            libc::syscall(libc::SYS_sched_setattr, 0, &raw const own, 0);
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_quick_turns() {}
