package viz_test

import (
	"fmt"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/viz"
)

// In a notebook this shows a sentence and a picture.
func ExampleShow() {
	bars := ph.Barcode{ph.Span(0, 4), ph.Span(1, 3)}
	_ = viz.Show(
		viz.Markdown("There are **%d** holes.", len(bars)),
		viz.Diagram(bars).Title("Holes").Unit("km"),
	)
	// Output:
	// There are **2** holes.
	// [Holes] This is not a notebook; write the figure to a file with viz.Save("figure.html", figure), or as .svg, .png or .pdf.
}

func ExampleRender() {
	stages := ph.Must(ph.ListedScale("egg", "larva", "adult"))
	bars := ph.Barcode{ph.Must(stages.Span("egg", "adult"))}
	svg := ph.Must(viz.Render("svg", viz.Barcode(bars).Scale(stages)))
	fmt.Printf("%.4s\n", svg)
	// Output: <svg
}
