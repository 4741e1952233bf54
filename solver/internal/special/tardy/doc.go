// Package tardy searches one machine without setups by its tardy jobs alone.
//
// A plan is built from its end. A job that is on time there may always come last, so only the times at which none is
// leave a choice. Moves add, remove and shift the entries of that short list, and exchange several long delays of
// about the same total length.
//
// An island cools its list, and then kicks it and repairs the kick's span. When kicks stop gaining it cools anew,
// since which jobs to put off for long is settled while it is hot. Each repair, and each cooperative island, gives the
// best plan the pieces that it does better.
//
// After a cooling, every other island runs a beam search over its backlog: the tardy jobs that are placed but not yet
// due, going back in time. Prices on the jobs give a value to each length of the backlog, by which the beam ranks its
// plans. This settles the long delays.
package tardy
