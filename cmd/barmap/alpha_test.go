package main

import (
	"math"
	"testing"
)

// The rectangle's balls close a loop at half its longer side, and fill it at half its diagonal.
func TestAlphaValuesAreRadii(t *testing.T) {
	inFolder(t, "r.csv", rectangle, "c.csv", centred)
	got := barmap(t, "barcode", "r.csv", "--complex", "alpha", "--cycles", "--tight", "-o", "-", "-o", "r.html").rows()
	equal(t, "the loop", got.where("dim", "1").cells("birth", "death"), "2,2.5")
	got = barmap(t, "map", "r.csv", "c.csv", "--complex", "alpha", "-o", "-", "-o", "m.html").rows()
	equal(t, "the loop that the centre fills", got.where("dim", "1").where("part", "kernel").cells("birth", "death"), "2,2.5")
}

// Balls fill a ring at its radius.
func TestAlphaServesEveryCommand(t *testing.T) {
	inFolder(t, "a.csv", circle(24, 0, 1), "b.csv", circle(24, 0, 1.1))
	run := func(args ...string) rows {
		return barmap(t, append(args, "a.csv", "b.csv", "--complex", "alpha")...).rows()
	}
	for _, command := range []string{"compare", "match"} {
		ring := run(command, "-o", "-", "-o", command+".html").where("dim", "1")[0]
		near(t, command+": the ring of A", ring.number("death_a"), 1)
		near(t, command+": its partner", ring.number("death_b"), 1.1)
	}
	near(t, "the image", run("map").where("dim", "1").where("part", "image")[0].number("birth"), math.Sin(math.Pi/24))
	loops := run("follow").where("dim", "1")
	equal(t, "frames of the ring", loops.where("track", loops[0]["track"]).cells("frame"), "0 1")
	scored := barmap(t, "bootstrap", "a.csv", "--complex", "alpha", "-o", "-", "-o", "bootstrap.html").rows().where("dim", "1")[0]
	if p := scored.number("prevalence"); p < 0.3 || p >= 1 {
		t.Errorf("the ring has the prevalence %v, but each resample has it, born later", p)
	}
	equal(t, "rows of features", len(run("features")), 2)
}

func TestAlphaNamesRipsForWhatItCannotDo(t *testing.T) {
	checkMistakes(t, exitFailed,
		says("barcode r.csv --complex alpha --metric manhattan", "Euclidean", "Rips"),
		says("barcode r.csv --complex alpha --columns x", "2 or 3 coordinates", "Rips"),
		says("barcode r.csv --complex alpha --cocycles", "--cocycles", "Rips"),
		says("map r.csv r.csv --complex alpha --via rows", "--via rows", "Rips"))
}
