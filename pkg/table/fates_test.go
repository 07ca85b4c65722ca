package table_test

import (
	"slices"
	"testing"

	"github.com/barmap/barmap/internal/testkit/tabletest"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/table"
)

func TestAMergeOfManyIsListedOnce(t *testing.T) {
	const specks = 200
	apart, joined := cubical.Signal(slices.Repeat([]float64{0, 1}, specks)), cubical.Signal(make([]float64, 2*specks))
	joined.Values[2*specks-1] = 1
	for column, sides := range map[string][2]cubical.Image{"fate_bars_a": {apart, joined}, "fate_bars_b": {joined, apart}} {
		r := ph.Must(cubical.Compare(t.Context(), sides[0], sides[1], cubical.Options{}))
		written := ph.Must(table.From(r))
		if c, _ := written.Column(column); len(c.Ints) != 2*specks-1 {
			t.Errorf("%s holds %d numbers for %d parts", column, len(c.Ints), specks)
		}
		back := ph.Must(written.Sort(func(i, j int) int { return j - i }).Registration())
		if err := tabletest.Diff([][][]ph.Fate{back.FatesA, back.FatesB}, [][][]ph.Fate{r.FatesA, r.FatesB}); err != nil {
			t.Errorf("%s: %v", column, err)
		}
	}
}
