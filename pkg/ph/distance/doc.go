// Package distance measures how far apart two barcodes are: the bottleneck,
// interleaving and Wasserstein distances, each with the matching that
// realises it.
//
// A barcode is a multiset, and its order does not matter. Empty bars, such as
// points on the diagonal, are left unmatched at no cost. A bar with an infinite
// end can only be matched with a bar that has the same infinite ends, so
// unequal numbers of those put the barcodes at distance +Inf. A censored bar
// counts as infinite.
//
// Memory is linear in the number of bars, and the same input always gives
// the same matching.
package distance
