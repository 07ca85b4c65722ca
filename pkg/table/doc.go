// Package table is the one model of a table behind CSV, Arrow, Parquet and HTML.
package table
