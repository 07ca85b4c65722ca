// Package ph is the algebra of persistence modules: barcodes, and the maps
// between them as matrices. It follows Michael Moy, "Matrix Algebra for
// Persistence Modules Yields a Proof of the Isometry Theorem", cited here as
// Moy; docs/paper.md leads from each of its statements to a function.
//
// # Results
//
// The package also holds what the engines return. Each result has one name, here,
// in package tda, and among the figures of package viz.
//
//	barcode             [Homology]      the bars of one data set, as [Feature]s
//	barcode --extended  [Extended]      the bars of a sweep up and down
//	bootstrap           [Prevalence]    how well each bar recurs in resamples
//	compare             [Registration]  which feature is which: [Partners] and [Fate]s
//	follow              [Tracking]      a [Track] for each feature of a sequence
//	follow --zigzag     [Zigzag]        the classes of a sequence at one scale
//	map                 [InducedMap]    a [Morphism] in each degree, with its [Parts]
//	match               [Match]         an [Interleaving] in each degree, with its [Matching]
//
// # Bars
//
// A [Bar] runs from one [Cut] of the real line to another, so each end is
// open, closed or infinite, and a bar may be empty. Shifts are exact. A
// [Barcode] is a list of bars, and a bar is known by its index, from 0.
//
// # Morphisms
//
// A [Morphism] is a sparse matrix with a column for each bar of its domain and
// a row for each bar of its codomain. The two bars of an entry decide its
// [EntryKind]: forced to be zero, trivial (its value makes no difference) or
// free. Trivial entries are not stored, and read as zero.
//
// Morphisms are immutable, and safe to share between goroutines. Barcodes that
// they return are their own: read them, and copy before changing one.
//
// # Order and ties
//
// Reduction works in standard order: columns by birth, and rows by death from
// the latest. No call renumbers the bars of its arguments for that. Ties stay
// in the order given, unless the morphism is [Morphism.Canonical], as all those
// computed from data are. Ties can change which bars the pivots pair, but never
// the barcode of an image, a kernel or a cokernel.
package ph

// Must returns v, and panics if err is not nil. It is for notebooks, where a
// failed call should stop the cell.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
