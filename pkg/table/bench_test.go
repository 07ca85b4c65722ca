package table_test

import (
	"io"
	"math/rand/v2"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/table"
)

// BenchmarkImage takes a million bars, as a large noisy image has, to a table, to CSV and back.
func BenchmarkImage(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	features := make([]ph.Feature[field.Residue], 1_000_000)
	for i := range features {
		x := random.Float64()
		features[i] = ph.Feature[field.Residue]{Bar: ph.Span(x, x+random.Float64()), BirthCell: ph.Cell{i / 2048, i % 2048}, DeathCell: ph.Cell{i % 2048, i / 2048}}
	}
	h := ph.Homology[field.Residue]{Field: field.Z2, Cells: ph.Cubes, Shape: []int{2048, 2048}, Features: [][]ph.Feature[field.Residue]{features}}
	t := must(table.From(h))
	for _, step := range []struct {
		name string
		run  func() error
	}{
		{"From", func() error { return errorOf(table.From(h)) }},
		{"WriteCSV", func() error { return t.WriteCSV(io.Discard) }},
		{"Barcodes", func() error { return errorOf(t.Barcodes()) }},
	} {
		b.Run(step.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := step.run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
