// Package descent is the local search on one machine, within a window of its plan.
//
// A move exchanges two adjacent blocks of any length, or swaps two jobs, and so shifts a few stretches by a constant
// each. A stretch's cost is convex in its shift, so running sums bound the move in constant time. Only moves that pass
// the bound are summed exactly.
//
// A queue holds the cuts between jobs where something has changed. At each the descent takes the best of all inserts
// and swaps of the two jobs, and of the exchanges that give either one of its shortest setups. Of two equal plans it
// prefers the one that ends sooner, which gives a slope where few jobs are late.
//
// The AVX2 kernels serve where the values fit 32 bits after division by their common divisor.
package descent
