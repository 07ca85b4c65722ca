//go:build linux

package main

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/metric"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// An array is a file of little-endian float64s, for a peer to read.
type array struct {
	Path  string `json:"path"`
	Shape []int  `json:"shape"`
}

func (b *bench) array(name string, values []float64, shape ...int) (array, error) {
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		return array{}, err
	}
	return array{b.path(name), shape}, os.WriteFile(b.path(name), data, 0o600)
}

// read returns the values, without holding them twice.
func (a array) read() ([]float64, error) {
	file, err := os.Open(a.Path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	count := 1
	for _, n := range a.Shape {
		count *= n
	}
	values, buffered := make([]float64, count), bufio.NewReader(file)
	var word [8]byte
	for i := 0; i < count && err == nil; i++ {
		_, err = io.ReadFull(buffered, word[:])
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(word[:]))
	}
	return values, err
}

// numbers returns the coordinates of a space, or else its full matrix.
func numbers(s metric.Space) (values []float64, columns int, matrix bool) {
	if p, ok := s.(*metric.Points); ok && p.Metric.Is(metric.Straight) {
		return p.Coords, p.Dim, false
	}
	for i := range s.Len() {
		for j := range s.Len() {
			values = append(values, s.Distance(i, j))
		}
	}
	return values, s.Len(), true
}

// text writes a space to a file, and returns its path and its format.
func (b *bench) text(name string, s metric.Space) (path, format string, err error) {
	values, columns, matrix := numbers(s)
	var data []byte
	for line := range slices.Chunk(values, columns) {
		for _, x := range line {
			data = append(strconv.AppendFloat(data, x, 'g', -1, 64), ',')
		}
		data[len(data)-1] = '\n'
	}
	format = "point-cloud"
	if matrix {
		format = "distance"
	}
	return b.path(name), format, os.WriteFile(b.path(name), data, 0o600)
}

func cloud(n, dim int, coordinate func() float64) *metric.Points {
	p := &metric.Points{Dim: dim, Coords: make([]float64, n*dim)}
	for i := range p.Coords {
		p.Coords[i] = coordinate()
	}
	return p
}

func firstHalf(p *metric.Points) *metric.Points {
	return &metric.Points{Dim: p.Dim, Coords: p.Coords[:p.Len()/2*p.Dim]}
}

func torus(n int) *metric.Points {
	random, p := seeded(), &metric.Points{Dim: 3}
	for range n {
		z, out := math.Sincos(2 * math.Pi * random.Float64())
		y, x := math.Sincos(2 * math.Pi * random.Float64())
		p.Coords = append(p.Coords, (2+out)*x, (2+out)*y, z)
	}
	return p
}

func noisyCircle(n int) *metric.Points {
	random, p := seeded(), &metric.Points{Dim: 2}
	for range n {
		y, x := math.Sincos(2 * math.Pi * random.Float64())
		p.Coords = append(p.Coords, x+0.05*random.NormFloat64(), y+0.05*random.NormFloat64())
	}
	return p
}

func randomMetric(n int) *metric.Dense {
	return ph.Must(metric.NewLower(cloud(n*(n-1)/2, 1, seeded().Float64).Coords))
}

// hops returns the path metric of a graph in which each vertex is joined to two
// random earlier ones.
func hops(n int) *metric.Dense {
	random, m := seeded(), &metric.Dense{N: n}
	neighbours := make([][]int, n)
	for v := 1; v < n; v++ {
		for range 2 {
			u := random.IntN(v)
			neighbours[u], neighbours[v] = append(neighbours[u], v), append(neighbours[v], u)
		}
	}
	for v := range n {
		steps := make([]float64, n)
		for queue := []int{v}; len(queue) > 0; queue = queue[1:] {
			for _, u := range neighbours[queue[0]] {
				if u != v && steps[u] == 0 {
					steps[u], queue = steps[queue[0]]+1, append(queue, u)
				}
			}
		}
		m.Lower = append(m.Lower, steps[:v]...)
	}
	return m
}
