// Package windows anneals one large plan, window by window.
//
// The plan is cut at new places in each iteration, and everything outside a member's window is its fixed set. The
// member swaps two short blocks, descends, and accepts a loss up to a threshold that falls to 0 over the run. Now and
// then the windows are wide, which allows long moves, and they stay so while that gains. With families, like jobs
// share one row of a window's setups, so windows can be wider still.
package windows
