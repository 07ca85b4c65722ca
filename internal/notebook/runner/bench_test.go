package runner

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/barmap/barmap/internal/notebook/notebooktest"
)

// BenchmarkCellWithFigure reports the time of a small cell that shows one figure,
// with warm caches, in the runner and in the real kernel. Each cell notes when it
// ends, so the start-up of either is left out.
func BenchmarkCellWithFigure(b *testing.B) {
	root, err := filepath.Abs("../../..")
	if err != nil {
		b.Fatal(err)
	}
	for _, kernel := range []string{"runner", "gonb"} {
		b.Run(kernel, func(b *testing.B) {
			cells := []string{strings.Replace(ModuleLine, "$GONB_DIR/..", root, 1) +
				"\nimport (\"github.com/barmap/barmap/pkg/ph\"; \"github.com/barmap/barmap/pkg/viz\")"}
			for i := range b.N + 1 {
				cells = append(cells, fmt.Sprintf("%%%%\nviz.Show(viz.Diagram(ph.Barcode{ph.Span(0, %d)}))\nfmt.Println(time.Now().UnixNano())", i+1))
			}
			nb, opts := notebooktest.New(cells...), Options{Dir: b.TempDir()}
			if kernel == "runner" {
				_, err = Run(b.Context(), nb, opts)
			} else {
				notebooktest.NeedGoNB(b)
				_, err = RunInJupyter(b.Context(), nb, kernel, opts)
			}
			if err != nil {
				b.Fatal(err)
			}
			ends := strings.Fields(notebooktest.Printed(nb))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(time.Duration(atoi(ends[b.N])-atoi(ends[0])).Seconds()/float64(b.N), "s/cell")
		})
	}
}
