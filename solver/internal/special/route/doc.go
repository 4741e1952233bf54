// Package route searches one machine whose setups are nearly symmetric, as travel on a map is.
//
// A move reverses a stretch or shifts a few stops, to put a stop beside one of its nearest or at an end. Sums over the
// late jobs bound it in constant time, as in Silva, Subramanian, Vidal and Ochi (2012). Only moves that pass the bound
// are summed exactly, so due dates and service times count in full. Kicks exchange two stretches.
//
// In a short cycle each island kicks one plan, and accepts losses at a falling temperature. A long one breeds routes
// from random starts: a child takes a stretch of its father into its mother, descends, and gets a few kicks.
package route
