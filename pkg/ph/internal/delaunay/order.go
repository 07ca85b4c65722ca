package delaunay

import (
	"math/bits"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/geometry"
)

// A site is a point with its number in the input.
type site struct {
	geometry.Point
	number int32
}

// Points go in by rounds, each a random sample eight times the last, and within
// a round by place. The first keeps cavities small, and the second keeps walks
// short (Amenta, Choi and Rote's biased randomized insertion order).
const rounds = 8

// roundOf counts from the last round.
func roundOf(p int32) int { return min(bits.LeadingZeros64(scramble(uint64(p)))/3, rounds-1) }

// scramble is a hash: it stands in for random bits, and is the same in every run.
func scramble(x uint64) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15 // 2^64/φ
	x = (x + 1) * goldenRatio
	x = (x ^ x>>32) * goldenRatio
	return (x ^ x>>29) * goldenRatio
}

// arrange returns the points in the order of the leaves of a k-d tree. A [kdtree.Tree] has another order,
// which jumps between its leaves, and would keep a box for every three points.
func arrange(dim int, coords []float64, watch Watch) ([]site, error) {
	sites := memory.Large[site](len(coords) / dim)
	for i := range sites {
		sites[i].number = int32(i)
		copy(sites[i].Point[:], coords[i*dim:(i+1)*dim])
	}
	var last geometry.Point
	var split func(part []site) error
	split = func(part []site) error {
		if len(part) <= 3 {
			last = part[len(part)-1].Point
			return nil
		}
		if len(part) > 1<<14 {
			if err := watch(0, 0); err != nil {
				return err
			}
		}
		// The half that is nearer to the last leaf goes first, which avoids most jumps.
		axis, middle := widest(part)
		direction := 1.0
		if last[axis] > middle {
			direction = -1
		}
		halve(part, axis, direction)
		if err := split(part[:len(part)/2]); err != nil {
			return err
		}
		return split(part[len(part)/2:])
	}
	return sites, split(sites)
}

// widest returns the axis along which a sample of the sites spreads most, and its middle there.
func widest(sites []site) (axis int, middle float64) {
	low, high := sites[0].Point, sites[0].Point
	for i := 1; i < len(sites); i += 1 + len(sites)/32 {
		for k, x := range &sites[i].Point {
			low[k], high[k] = min(low[k], x), max(high[k], x)
		}
	}
	for k := range low {
		if high[k]-low[k] > high[axis]-low[axis] {
			axis = k
		}
	}
	return axis, (low[axis] + high[axis]) / 2
}

// halve moves the half of the sites that come first in a direction to the front, by Hoare's selection.
func halve(sites []site, axis int, direction float64) {
	half := len(sites) / 2
	for lo, hi := 0, len(sites)-1; lo < hi; {
		pivot := direction * sites[lo+int(scramble(uint64(lo+hi))>>33)%(hi-lo+1)].Point[axis]
		i, j := lo, hi
		for i <= j {
			for direction*sites[i].Point[axis] < pivot {
				i++
			}
			for direction*sites[j].Point[axis] > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < half {
			lo = i
		}
		if half < i {
			hi = j
		}
	}
}
