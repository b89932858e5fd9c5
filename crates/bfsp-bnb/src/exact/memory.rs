use memmap2::MmapMut;

/// Reserves zeroed memory that becomes resident only when it is used, and goes back to the system
/// when it is dropped. The allocator promises neither, and the memory limit needs both.
pub(super) fn reserve(bytes: u64) -> Option<MmapMut> {
    let memory = MmapMut::map_anon(bytes.try_into().ok()?).ok()?;
    // Large pages make faults and scattered reads far cheaper. It is only a hint.
    #[cfg(target_os = "linux")]
    if bytes >= 8 << 20 {
        _ = memory.advise(memmap2::Advice::HugePage);
    }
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
