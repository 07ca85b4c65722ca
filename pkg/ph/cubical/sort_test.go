package cubical

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortByKeyEqualsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, varying := range []uint64{0, 1, 0xff << 44, 1<<63 | 0xffff, 7<<60 | 3<<25 | 1, 1<<64 - 1} {
		for _, n := range []int{0, 1, 100, 5000} {
			cells := make([]keyedCell, n)
			for i := range cells {
				cells[i] = keyedCell{rng.Uint64()&varying | 1<<40, int32(i), 0}
			}
			want := slices.Clone(cells)
			slices.SortStableFunc(want, func(a, b keyedCell) int { return cmp.Compare(a.key, b.key) })
			if !slices.Equal(sortByKey(cells, make([]keyedCell, n)), want) {
				t.Errorf("%d keys that vary in the bits %x are not sorted stably", n, varying)
			}
		}
	}
}
