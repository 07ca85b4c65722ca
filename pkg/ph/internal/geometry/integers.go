package geometry

import (
	"math"
	"math/big"
	"sync"
)

// An arena does long arithmetic in storage that is used again and again.
type arena struct {
	numbers  []*big.Int
	used     int
	exponent int // an integer coordinate stands for itself times 2^exponent
}

type triple [3]*big.Int

var arenas = sync.Pool{New: func() any { return new(arena) }}

// integers returns the differences of some points from an origin, on the
// coarsest binary grid that holds them all. The arena must be released.
func integers(origin *Point, points ...*Point) (z *arena, differences [7]triple) {
	z, _ = arenas.Get().(*arena)
	z.used, z.exponent = 0, math.MaxInt32
	z.refine(origin)
	for _, p := range points {
		z.refine(p)
	}
	o := z.point(origin)
	for i, p := range points {
		differences[i] = z.point(p)
		for k, x := range differences[i] {
			x.Sub(x, o[k])
		}
	}
	return z, differences
}

func (z *arena) release() { arenas.Put(z) }

func (z *arena) refine(p *Point) {
	for _, x := range p {
		if x != 0 {
			_, exponent := split(x)
			z.exponent = min(z.exponent, exponent)
		}
	}
}

func (z *arena) point(p *Point) (t triple) {
	for k, x := range p {
		if t[k] = z.next().SetInt64(0); x != 0 {
			odd, exponent := split(x)
			t[k].Lsh(t[k].SetInt64(odd), uint(exponent-z.exponent))
		}
	}
	return t
}

func (z *arena) next() *big.Int {
	if z.used == len(z.numbers) {
		z.numbers = append(z.numbers, new(big.Int))
	}
	z.used++
	return z.numbers[z.used-1]
}

func (z *arena) mul(a, b *big.Int) *big.Int { return z.next().Mul(a, b) }

func (z *arena) dot(a, b triple) *big.Int {
	sum := z.mul(a[0], b[0])
	sum.Add(sum, z.mul(a[1], b[1]))
	return sum.Add(sum, z.mul(a[2], b[2]))
}

func (z *arena) cross(a, b triple) (c triple) {
	for k := range c {
		c[k] = z.mul(a[(k+1)%3], b[(k+2)%3])
		c[k].Sub(c[k], z.mul(a[(k+2)%3], b[(k+1)%3]))
	}
	return c
}

// difference returns s·a - t·b.
func (z *arena) difference(s *big.Int, a triple, t *big.Int, b triple) (c triple) {
	for k := range c {
		c[k] = z.mul(s, a[k])
		c[k].Sub(c[k], z.mul(t, b[k]))
	}
	return c
}

// diameter returns the far end of the diameter from 0 of the least sphere through
// 0 and one, two or three independent points, as a vector over a denominator.
func (z *arena) diameter(e []triple) (triple, *big.Int) {
	if len(e) == 1 {
		return e[0], z.next().SetInt64(1)
	}
	normal := z.cross(e[0], e[1])
	m := z.difference(z.dot(e[0], e[0]), e[1], z.dot(e[1], e[1]), e[0])
	if len(e) == 2 {
		return z.cross(m, normal), z.dot(normal, normal)
	}
	end, square := z.cross(m, e[2]), z.dot(e[2], e[2])
	for k, x := range end {
		x.Add(x, z.mul(square, normal[k]))
	}
	return end, z.dot(normal, e[2])
}

// exactSide is negative, zero or positive as q is inside, on or outside the
// least sphere through a simplex.
func exactSide(q *Point, simplex ...*Point) int {
	points := [4]*Point{q}
	copy(points[1:], simplex[1:])
	z, e := integers(simplex[0], points[:len(simplex)]...)
	defer z.release()
	end, denominator := z.diameter(e[1:len(simplex)])
	return z.mul(z.dot(e[0], e[0]), denominator).Cmp(z.dot(e[0], end)) * denominator.Sign()
}

// exactRadius is the radius of the least sphere through a simplex, rounded to nearest.
func exactRadius(simplex ...*Point) float64 {
	z, e := integers(simplex[0], simplex[1:]...)
	defer z.release()
	end, denominator := z.diameter(e[:len(simplex)-1])
	above, below := z.dot(end, end), z.mul(denominator, denominator)
	// The root gets at least 56 bits, and then one that says whether more would follow.
	shift := max(0, 57-(above.BitLen()-below.BitLen())/2)
	square, rest := z.next().QuoRem(above.Lsh(above, uint(2*shift)), below, z.next())
	root := z.next().Sqrt(square)
	inexact := rest.Sign() != 0 || z.mul(root, root).Cmp(square) != 0
	if root.Lsh(root, 1); inexact {
		root.SetBit(root, 0, 1)
	}
	var f big.Float
	radius, _ := f.SetMantExp(f.SetInt(root), z.exponent-shift-2).Float64()
	return radius
}
