//! The computer's own memory, which can run out before the workspace does.
//!
//! An array may take four times what the workspace is charged for it. Where the process has a
//! limit, a reserve is set aside. An allocation that fails gives it up and tries again, and the
//! workspace is then full until the reserve can be had back.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The reserve is in pieces, so that it can be had back from a heap with holes in it.
const PIECE: usize = 1 << 18;
const PIECES: usize = 128;
/// The reserve answers for requests below this size. Larger ones must be [probed](can_give).
pub(super) const LARGE: usize = 1 << 22;

static RESERVE: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());
static LIMITED: AtomicBool = AtomicBool::new(false);
static SHORT: AtomicBool = AtomicBool::new(false);

/// Makes the heap ready for arrays. To be called once, before there are other threads.
pub fn prepare() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (parameter, value) in [
        // Freed arrays stay in the heap, or every temporary would fault its pages in afresh.
        (libc::M_MMAP_THRESHOLD, 32 << 20),
        (libc::M_TRIM_THRESHOLD, 128 << 20),
        (libc::M_TOP_PAD, 1 << 20),
        // Any other arena holds only 64 MB in one piece, and gives that back eagerly.
        (libc::M_ARENA_MAX, 1),
    ] {
        // SAFETY: it only sets a number.
        unsafe { libc::mallopt(parameter, value) };
    }
    let limited = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: it writes only to the structure that it is given.
        unsafe {
            libc::getrlimit(resource, &mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY
        }
    });
    if limited.contains(&true) {
        LIMITED.store(true, Relaxed);
        take_reserve();
    }
}

/// Whether there is memory for small things, and for one of this size.
#[inline]
pub(super) fn can_give(bytes: usize) -> bool {
    bytes < LARGE && !SHORT.load(Relaxed) || probe(bytes)
}

#[cold]
fn probe(bytes: usize) -> bool {
    !LIMITED.load(Relaxed) || take_reserve() && (bytes < LARGE || block(bytes).is_some())
}

fn block(bytes: usize) -> Option<Vec<u8>> {
    let mut block = Vec::new();
    block.try_reserve_exact(bytes).ok()?;
    Some(black_box(block))
}

fn take_reserve() -> bool {
    let Ok(mut reserve) = RESERVE.lock() else {
        return true;
    };
    let missing = PIECES - reserve.len();
    if reserve.try_reserve_exact(missing).is_ok() {
        reserve.extend((0..missing).map_while(|_| block(PIECE)));
    }
    let whole = reserve.len() == PIECES;
    if !whole {
        reserve.clear();
    }
    SHORT.store(!whole, Relaxed);
    whole
}

/// Asks for huge pages, which spare a large new array nearly all its page faults.
#[inline]
pub(super) fn advise<T>(storage: &[T]) {
    #[cfg(target_os = "linux")]
    if size_of_val(storage) >= LARGE {
        const PAGE: usize = 1 << 12;
        let start = storage.as_ptr().cast::<libc::c_void>().cast_mut();
        let skipped = start.addr() % PAGE;
        let (start, len) = (
            start.wrapping_byte_sub(skipped),
            size_of_val(storage) + skipped,
        );
        // SAFETY: this advice changes the contents of no page, and a refusal does no harm.
        unsafe { libc::madvise(start, len, libc::MADV_HUGEPAGE) };
    }
}

struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

#[inline(always)]
fn with_reserve(bytes: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() && bytes < LARGE && give_up_reserve() {
        allocate()
    } else {
        block
    }
}

/// The lock is held only while the reserve is being taken, when there is none to give up.
#[cold]
fn give_up_reserve() -> bool {
    SHORT.store(true, Relaxed);
    crate::attention::poll_with(|| super::room::require(0));
    RESERVE.try_lock().map(|mut pieces| pieces.clear()).is_ok()
}

// SAFETY: every call is passed on unchanged, and one is repeated only if it has had no effect.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_reserve(layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        with_reserve(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_reserve(size, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
