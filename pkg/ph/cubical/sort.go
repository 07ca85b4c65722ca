package cubical

import (
	"cmp"
	"math/bits"
	"slices"
)

// A keyedCell is a cell with the block and the key of its owner.
type keyedCell struct {
	key         uint64
	cell, owner int32
}

// sortByKey sorts stably, and returns the result in cells or in spare, which is as long.
// It is a radix sort on the highest bits in which keys differ; those tell most keys apart,
// and the runs that are left are sorted in turn.
func sortByKey(cells, spare []keyedCell) []keyedCell {
	const width, passes = 11, 3
	if len(cells) < 2 {
		return cells
	}
	if len(cells) < 128 {
		slices.SortStableFunc(cells, func(a, b keyedCell) int { return cmp.Compare(a.key, b.key) })
		return cells
	}
	var varying uint64
	for _, c := range cells {
		varying |= c.key ^ cells[0].key
	}
	ignored := max(bits.Len64(varying)-passes*width, 0) & 63
	for left := varying >> ignored << ignored; left != 0; cells, spare = spare, cells {
		shift := bits.TrailingZeros64(left) & 63
		left &^= (1<<width - 1) << shift
		var next [1 << width]int32
		for _, c := range cells {
			next[c.key>>shift%(1<<width)]++
		}
		var start int32
		for digit, n := range next {
			next[digit], start = start, start+n
		}
		for _, c := range cells {
			digit := c.key >> shift % (1 << width)
			spare[next[digit]] = c
			next[digit]++
		}
	}
	if bits.TrailingZeros64(varying) >= ignored {
		return cells
	}
	for lo, hi := 0, 1; lo < len(cells); lo, hi = hi, hi+1 {
		for hi < len(cells) && (cells[hi].key^cells[lo].key)>>ignored == 0 {
			hi++
		}
		if hi-lo > 1 {
			copy(cells[lo:hi], sortByKey(cells[lo:hi], spare[lo:hi]))
		}
	}
	return cells
}
