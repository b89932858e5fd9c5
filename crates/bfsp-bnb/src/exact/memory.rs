use memmap2::MmapMut;

/// The size of a large page on common systems.
const LARGE_PAGE: u64 = 2 << 20;

/// Reserves at least so many zeroed bytes. They become resident only when they are used, and go back
/// to the system when they are dropped. The allocator promises neither; the memory limit needs both.
pub(super) fn reserve(bytes: u64) -> Option<MmapMut> {
    if bytes < LARGE_PAGE / 4 {
        return MmapMut::map_anon(bytes as usize).ok();
    }
    // Large pages make faults and scattered reads far cheaper. Only whole ones are given.
    let memory =
        MmapMut::map_anon(bytes.checked_next_multiple_of(LARGE_PAGE)?.try_into().ok()?).ok()?;
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Some(memory)
}

/// Reserves a multiple of 8 bytes: as much of `wanted` as the system grants, and at least `least`.
pub(super) fn reserve_up_to(wanted: u64, least: u64) -> MmapMut {
    let sizes = std::iter::successors(Some(wanted.max(least)), |&bytes| {
        (bytes > least).then(|| least.max(bytes / 2))
    });
    let mut granted = sizes.filter_map(|bytes| reserve(bytes.next_multiple_of(8)));
    granted.next().expect("the system has no memory left")
}
