// Package ph is the algebra of persistence modules: barcodes, and the maps
// between them as matrices. It follows Michael Moy, "Matrix Algebra for
// Persistence Modules Yields a Proof of the Isometry Theorem", cited here as
// Moy; docs/paper.md leads from each of its statements to a function.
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
