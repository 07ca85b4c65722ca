package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/arrowio"
	"github.com/barmap/barmap/pkg/ph"
)

func TestPairsDoNotDependOnTheOrderOfRows(t *testing.T) {
	dir := ph.Must(filepath.Abs("testdata"))
	inFolder(t)
	for _, name := range []string{"line_a", "line_b", "h0_a", "h0_b", "lattice", "lattice_shuffled"} {
		lines := strings.Split(strings.TrimSpace(read(t, filepath.Join(dir, name+".csv"))), "\n")
		write(t, name+".csv", strings.Join(lines, "\n"))
		slices.Reverse(lines[1:])
		write(t, "reversed_"+name+".csv", strings.Join(lines, "\n"))
	}
	for _, order := range []string{"", "reversed_"} {
		compare := func(a, b string) rows { return barmap(t, "compare", order+a+".csv", b+".csv").rows() }
		equal(t, order+"line", compare("line_a", "line_b").where("death_a", "inf").cells("death_b", "fate"), "inf,stays")
		equal(t, order+"h0", compare("h0_a", "h0_b").cells("death_a", "death_b"), "1,1.5 11,11.25 inf,inf")
		all := compare("lattice", "lattice_shuffled")
		equal(t, order+"lattice", len(all.where("fate", "stays")), len(all))
	}
}

// discs returns a mask of discs in scattered places, all moved down by some rows.
func discs(down int) string {
	var text strings.Builder
	random, centres := rand.New(rand.NewPCG(1, 1)), [][2]float64{}
	for len(centres) < 30 {
		c := [2]float64{5 + 60*random.Float64(), 5 + 70*random.Float64()}
		if !slices.ContainsFunc(centres, func(d [2]float64) bool { return math.Hypot(c[0]-d[0], c[1]-d[1]) < 9 }) {
			centres = append(centres, c)
		}
	}
	for p := range 80 * 80 {
		inside := slices.ContainsFunc(centres, func(c [2]float64) bool { return math.Hypot(float64(p/80-down)-c[0], float64(p%80)-c[1]) < 3.2 })
		fmt.Fprint(&text, map[bool]string{false: "0", true: "1"}[inside], map[bool]string{false: " ", true: "\n"}[p%80 == 79])
	}
	return text.String()
}

func TestDataThatHaveDriftedGetAWarningWhoseAdviceWorks(t *testing.T) {
	inFolder(t, "a.txt", discs(0), "near.txt", discs(1), "far.txt", discs(8))
	for _, command := range []string{"compare", "follow"} {
		line := command + " --format image --superlevel --dim 0 a.txt "
		run(t, line+"far.txt").done().says("warning: ", "--align shift")
		for _, rest := range []string{"near.txt", "far.txt --align shift"} {
			if o := run(t, line+rest).done(); strings.Contains(o.stderr, "warning") {
				t.Errorf("%s%s warns: %s", line, rest, o.stderr)
			}
		}
	}
	pairs := run(t, "compare a.txt far.txt --format image --superlevel --dim 0 --align shift --bodies -o - -o r.arrow -o r.html").says("a shift by (8, ").rows()
	for _, pair := range pairs {
		near(t, "how far a disc has moved", pair.numbers("body_centre_b")[0]-pair.numbers("body_centre_a")[0], 8)
	}
	r := ph.Must(ph.Must(arrowio.Read("r.arrow")).Registration())
	if len(pairs) != 30 || r.Motion.Kind != ph.AlignShift || r.Pairs[0][0].Common != -1 || r.Pairs[0][0].Confidence < 0.9 || len(r.A.Body(0, 0).Cells) != int(r.A.Body(0, 0).Size) {
		t.Errorf("%d rows read back with %v, the pair %+v and the body %v", len(pairs), r.Motion, r.Pairs[0][0], r.A.Body(0, 0))
	}
	checkMistakes(t, exitUsage,
		says("compare r.csv r.csv --align sideways", "shift, rigid, smooth"),
		says("compare r.csv r.csv --align rigid --via rows", "leave out --align"),
		says("compare r.csv r.csv --align rigid --pairs pivots", "leave out --pairs"),
		says("barcode r.csv --min-length -1", "--min-length"))
}

func TestLabelsCarryFeaturesWhereverTheyGo(t *testing.T) {
	// Two rings swap their places and their sizes, in another order of rows, and each side has a point of its own.
	rings := func(stray string, first, second float64) (lines []string) {
		for i, line := range strings.Fields(circle(20, 10*first, first) + circle(20, 10*second, second)) {
			lines = append(lines, fmt.Sprintf("p%d,%s\n", i, line))
		}
		return append(lines, stray+",15,9\n")
	}
	b := rings("q", 2, 1)
	slices.Reverse(b)
	inFolder(t, "a.csv", "name,x,y\n"+strings.Join(rings("r", 1, 2), ""), "b.csv", "name,x,y\n"+strings.Join(b, ""))
	for _, filtration := range []string{"alpha", "rips"} {
		flags := " a.csv b.csv --via labels --min-length 0.5 --complex " + filtration
		for _, pair := range run(t, "compare"+flags).says("40 of its 41").rows().where("dim", "1") {
			near(t, filtration+": the ratio of the two sizes", max(pair.number("death_a")/pair.number("death_b"), pair.number("death_b")/pair.number("death_a")), 2)
		}
		loops := run(t, "follow"+flags).rows().where("dim", "1")
		equal(t, filtration+": the frames of two tracks", loops.cells("frame"), "0 1 0 1")
		near(t, filtration+": the growth of the first", loops[1].number("death")/loops[0].number("death"), 2)
	}
	checkMistakes(t, exitFailed, says("compare r.csv r.csv --via labels", "no labels", "--label"))
}

func TestObjectsOfALabelImageStayApartWhereTheyTouch(t *testing.T) {
	frame := func(row string) string { return strings.Repeat(row+"\n", 4) }
	inFolder(t, "0.txt", frame("0 7 7 7 7 0 0 0 0 2 2 2 0"), "1.txt", frame("0 0 0 0 5 5 5 5 3 3 3 3 0"), "2.txt", frame("0 0 0 1 1 1 1 0 0 9 9 9 0"))
	equal(t, "tracks", run(t, "follow 0.txt 1.txt 2.txt --format labels --dim 0").rows().cells("track", "frame"), "0,0 0,1 0,2 1,0 1,1 1,2")
	run(t, "follow 0.txt 1.txt 2.txt --format image --superlevel").done().says("--format labels")
}

func TestFollowTakesAFilmOfVolumes(t *testing.T) {
	values := make([]float64, 3*5*5*6)
	for frame := range 3 {
		values[frame*150+2*30+2*6+frame], values[frame*150+2*30+2*6+frame+1] = 9, 8
	}
	header := npy("3, 5, 5, 6", 0)
	inFolder(t, "film.npy", header+littleEndian(values))
	equal(t, "the spot", run(t, "follow film.npy --superlevel").says("3 frames").rows().cells("track", "birth_pixel"), "0,2 2 0 0,2 2 1 0,2 2 2")
}

func TestMinLengthKeepsTheRowsWithALongBar(t *testing.T) {
	inFolder(t, "a.csv", circle(24, 0, 1), "b.csv", circle(20, 0, 1.1))
	for _, line := range []string{"barcode a.csv", "barcode a.csv b.csv", "bootstrap a.csv --resamples 2", "compare a.csv b.csv", "match a.csv b.csv", "map a.csv b.csv", "follow a.csv b.csv"} {
		all := run(t, line).rows()
		want := slices.DeleteFunc(slices.Clone(all), func(r row) bool {
			return !slices.ContainsFunc([]string{"", "_a", "_b"}, func(side string) bool {
				return r["birth"+side] != "" && r.number("death"+side)-r.number("birth"+side) >= 1
			})
		})
		if got := run(t, line+" --min-length 1").rows(); fmt.Sprint(got) != fmt.Sprint(want) || len(want) == 0 || len(want) == len(all) {
			t.Errorf("%s lists %d of %d rows, want %d", line, len(got), len(all), len(want))
		}
	}
}
