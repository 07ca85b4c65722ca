package dataset_test

import (
	"bytes"
	"image/png"
	"testing"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// fuzz passes any bytes to a reader, with settings that the bits of a second
// value pick. Reading must end, within a multiple of its memory limit.
func fuzz(f *testing.F, check func(t *testing.T, opts options), seeds ...string) {
	formats := []dataset.Format{"", dataset.PointCloud, dataset.Distance, dataset.LowerDistance, dataset.UpperDistance,
		dataset.Sparse, dataset.Binary, dataset.Pixels}
	for _, seed := range seeds {
		for format := range formats {
			f.Add([]byte(seed), uint16(format))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, bits uint16) {
		const limit = 8 << 20
		opts := options{
			Stdin: bytes.NewReader(data), MaxMemory: limit,
			Format:      formats[bits&7],
			DropMissing: bits>>3&1 == 1,
			Header:      says("", "yes", "no", "2")[bits>>4&3],
			Decimal:     says("", "", "point", "comma")[bits>>6&3],
			Delimiter:   says("", "", "comma", "space")[bits>>8&3],
			Columns:     [][]string{nil, nil, {"2", "1"}, {"x"}}[bits>>10&3],
			Channel:     says("", "alpha")[bits>>12&1],
		}
		if taken := allocated(func() { check(t, opts) }); taken > 16*limit {
			t.Fatalf("reading %d bytes allocated %d", len(data), taken)
		}
	})
}

// validData checks that whatever Read accepts is fit for the engines.
func validData(t *testing.T, opts options) {
	d, err := dataset.Read("-", opts)
	switch {
	case err != nil:
		mentions(t, err.Error(), "standard input")
		return
	case d.Image != nil:
		err = d.Image.Check()
	case d.Space != nil:
		err = metric.Check(d.Space)
		if labels := metric.NamesOf(d.Space).Labels; d.Space.Len() == 0 || labels != nil && len(labels) != d.Space.Len() {
			t.Fatalf("%v has %d labels", d, len(labels))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}

func FuzzText(f *testing.F) {
	fuzz(f, validData, clean, square, "Title\r\n\r\nx;y\r\nkm;km\r\n1.234,5;\"2\"\r\n#c\r\nTotal;2", "\xff\xfe1\x00\t\x002\x00",
		",a,b\na,0,1\nb,1,0\n", "\n1,\n2,3,\n4,5,6", "0 1 .5\n1 2 1e3\n0 2 inf\n", "sep=|\n# x y\n1|NA\n", ",0,1\n0,1.5,2\n", gzipped(f, clean))
}

func FuzzBinary(f *testing.F) {
	fuzz(f, validData, packed([]float32{1, 2, 3}), packed([]int64{diphaMagic, 7, 2}, []float64{0, 1, 1, 0}),
		packed([]int64{diphaMagic, 1, 2, 2, 2, 1}, []float64{3, 4}),
		npy("<f8", "False", "(2, 2)", []float64{0, 1, 1, 0}), npy(">u2", "True", "(1, 2, 3)", deep.Pix), npy("<f2", "False", "(0,)", []byte{}))
}

func FuzzPicture(f *testing.F) {
	fuzz(f, validData, picture(png.Encode, deep), picture(png.Encode, colour), picture(encodeJPEG, colour),
		picture(encodeTIFF, colour), tiffStack("\x01\x02", "\x03\x04"), tiffOf(3, 32, packed([]float32{1, 2})))
}

func FuzzDiagram(f *testing.F) {
	fuzz(f, func(t *testing.T, opts options) {
		byDegree, _ := dataset.Diagram("-", opts)
		for _, bars := range byDegree {
			for _, bar := range bars {
				if bar.Birth.Compare(bar.Death) > 0 {
					t.Fatalf("got the bar %v", bar)
				}
			}
		}
	}, ripserOutput, "2 0 0 inf\n2 1 1 2\n", "0 1 0\n", "dim,birth,death,censored\n0,0,inf,true\n")
}

func FuzzGroupsTablesAndMaps(f *testing.F) {
	two := ph.Must(metric.NewPoints([][]float64{{0}, {1}}))
	fuzz(f, func(t *testing.T, opts options) {
		rewound := func() options { opts.Stdin.(*bytes.Reader).Seek(0, 0); return opts } //nolint:errcheck // cannot fail
		groups, _ := dataset.Groups("-", "1", rewound())
		for _, group := range groups {
			if group.Name == "" || group.Diagram == nil && metric.Check(group.Space) != nil {
				t.Fatalf("got the group %v", group)
			}
		}
		if table, _ := dataset.Table("-", rewound()); table.Check() != nil {
			t.Fatal(table.Check())
		}
		if m, err := dataset.VertexMap("-", two, two, rewound()); err == nil && (len(m) != 2 || (m[0]|m[1])&^1 != 0) {
			t.Fatalf("got the map %v", m)
		}
	}, clean, "1\n0\n", "0,1\n1,1\n", "g,birth,death,ok\na,0,1,true\nb,0,2,\n")
}
