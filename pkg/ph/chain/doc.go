// Package chain computes the persistent homology of chain complexes that are
// given cell by cell, and the maps that chain maps induce on it, as in section
// 10 of Moy's paper (see package ph).
//
// A [Complex] comes from [Simplicial], [Tower], [NewComplex] or
// [FromBoundaries], and carries its field, which may be Q. If no cell of it
// ever dies, the classic algorithm is used. Otherwise homology is the cokernel
// of one boundary map into the kernel of the next.
//
// [Homology], [Map] and [Inclusion] return what the functions of those names
// in packages rips and cubical return. Those packages never store a boundary
// matrix, and are far faster on points and images.
package chain
