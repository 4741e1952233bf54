// Package memetic breeds local minima of package descent, for problems that are small enough.
//
// A child takes a chain of arcs (edge assembly), a block or a stretch of positions from one parent, and the rest from
// the other. Of several crosses only the cheapest novel one descends, from the arcs that neither parent had. A few
// children also keep the paper's fixed set, on which the best members vote.
//
// An island that stalls starts again, and leaves its best members in an archive. A restart puts the due dates off and
// tightens them in stages, which finds plans that pay only once their setups are nearly perfect. When the archive is
// full enough a restart breeds it, and the island grows. Cooperative islands share the archive and the fixed set.
//
// Without setups only positions are inherited, followed by kicks. A member is also cut wherever it has done the same
// jobs as the island's champion, which takes the cheaper side of each piece (partition crossover).
package memetic
