package sparse

import "math/bits"

// A bitTree is a set of small numbers in a tree of 64-bit words, in which a bit says
// whether the word below it has any set (as in Bauer, Kerber, Reininghaus and Wagner's PHAT).
type bitTree struct {
	levels [][]uint64 // the leaves first, a single word last
	size   int
}

// newBitTree returns an empty set for the numbers below n.
func newBitTree(n int) (t bitTree) {
	for n = max(n, 2); n > 1; {
		n = (n + 63) / 64
		t.levels = append(t.levels, make([]uint64, n))
	}
	return t
}

func (t *bitTree) has(i int32) bool { return t.levels[0][i>>6]>>(i&63)&1 != 0 }

// flip adds a number to the set, or removes it.
func (t *bitTree) flip(i int32) {
	t.size += 1 - 2*int(t.levels[0][i>>6]>>(i&63)&1)
	for _, level := range t.levels {
		old := level[i>>6]
		word := old ^ 1<<(i&63)
		level[i>>6] = word
		if old != 0 && word != 0 {
			return
		}
		i >>= 6
	}
}

// least needs a set that is not empty.
func (t *bitTree) least() int32 {
	i := 0
	for l := len(t.levels) - 1; l >= 0; l-- {
		i = i<<6 | bits.TrailingZeros64(t.levels[l][i])
	}
	return int32(i)
}

// greatest needs a set that is not empty.
func (t *bitTree) greatest() int32 {
	i := 0
	for l := len(t.levels) - 1; l >= 0; l-- {
		i = i<<6 | (bits.Len64(t.levels[l][i]) - 1)
	}
	return int32(i)
}
