// Package beam builds whole plans for one machine with setups, beside a trainer.
//
// Each job gets a price, as in package lagrange. But the times lie on a grid about one job long, and values between
// them are interpolated, which makes a pass cheap and bounds nothing.
//
// A sweep builds plans from the front, and keeps the best starts of each length. It ranks a start by its cost, the
// relaxed cost of the rest, and what each waiting job must still lose: by being overdue, and because its best
// neighbours are gone. The best plans descend and go to the trainer. The prices then rise further, and the next sweep
// is twice as wide.
package beam
