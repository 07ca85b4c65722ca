package main

import (
	"math"
	"strings"
	"testing"
)

func TestDistancesBetweenBareColumns(t *testing.T) {
	// The best matching moves (0,10) by (3,4), and (20,22) to the diagonal.
	inFolder(t, "a.txt", "0 10\n20 22\n", "b.txt", "3 14\n")
	for flags, want := range map[string]float64{
		"":                         4,
		"--norm 2":                 5,
		"--wasserstein 1":          4 + 1,
		"--wasserstein 2":          math.Sqrt(16 + 1),
		"--wasserstein 1 --norm 1": 7 + 2,
		"--wasserstein 2 --norm 2": math.Sqrt(25 + 2),
		"--wasserstein inf":        4,
	} {
		got := barmap(t, append([]string{"distance", "a.txt", "b.txt"}, strings.Fields(flags)...)...).rows()
		equal(t, "degrees", got.cells("dim"), "0")
		near(t, flags, got[0].number("distance"), want)
	}
	rough := barmap(t, "distance", "a.txt", "b.txt", "--wasserstein", "1", "--relative-error", "0.1").rows()[0].number("distance")
	if !(5 <= rough && rough <= 5.5) {
		t.Errorf("got %v, which is not within 10%% above 5", rough)
	}
	equal(t, "the matching", barmap(t, "distance", "a.txt", "b.txt", "--matching").rows().cells("birth_a", "birth_b", "distance"), "0,3,4 20,,4")
}

func TestDistanceComparesEachDegree(t *testing.T) {
	inFolder(t, "a.txt", "0 0 inf\n2 1 4\n", "b.csv", "dim,birth,death\n0,0,inf\n0,1,inf\n")
	got := barmap(t, "distance", "a.txt", "b.csv").says("infinite bars", "b.csv has no bars in degree 1").rows()
	equal(t, "distances", got.cells("dim", "distance"), "0,inf 1,0 2,1.5")
	equal(t, "degrees up to 1", barmap(t, "distance", "a.txt", "b.csv", "--dim", "1").rows().cells("dim"), "0 1")
}

func TestManyDiagramsGiveEveryDistance(t *testing.T) {
	inFolder(t, "a", "0 10\n", "b", "0 11\n", "c", "0 13\n", "all.csv", "who,birth,death\na,0,10\nb,0,11\nc,0,13\n")
	const want = "a,a,0 a,b,1 a,c,3 b,a,1 b,b,0 b,c,2 c,a,3 c,b,2 c,c,0"
	equal(t, "files", barmap(t, "distance", "a", "b", "c").rows().cells("a", "b", "distance"), want)
	equal(t, "groups", barmap(t, "distance", "all.csv", "--by", "who").rows().cells("a", "b", "distance"), want)
}
