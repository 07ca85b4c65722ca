// Package table is the one model of a table behind CSV, Arrow, Parquet and HTML.
// It turns results into tidy tables with [From], and tables back into results
// with methods such as [Table.Barcodes] and [Table.Morphism].
//
// A result that is read back equals the one that was written, with its open and
// closed ends, censoring, exact shifts and rational coefficients. What a row
// means stands in that row, not in the metadata or in the order of the rows, so
// a table still reads after pandas or polars has sorted, filtered or rewritten
// it. Columns are found by name in any letter case, and unknown ones are
// ignored. Errors count rows from 0, as pandas does.
//
// docs/arrow.md describes the columns of each kind of table.
package table
