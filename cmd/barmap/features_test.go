package main

import (
	"math"
	"strings"
	"testing"
)

func TestFeaturesSayWhatBecomesOfInfiniteBars(t *testing.T) {
	inFolder(t, "r.csv", rectangle)
	betti := func(flags ...string) outcome {
		return barmap(t, append([]string{"features", "r.csv", "--summaries", "betti", "--range", "0,9", "--resolution", "3"}, flags...)...)
	}
	columns := []string{"group", "h0_betti_0", "h0_betti_1", "h0_betti_2", "h1_betti_0", "h1_betti_1", "h1_betti_2"}
	dropped := betti().says("dropped 1 infinite bar", "--infinite drop").rows()
	equal(t, "dropped", dropped.cells(columns...), "r.csv,3,0,0,0,1,0")
	equal(t, "columns", len(dropped[0]), len(columns))
	equal(t, "clipped", betti("--infinite", "clip").says("clipped 1 infinite bar").rows().cells(columns...), "r.csv,4,1,1,0,1,0")
	betti("--infinite", "refuse").fails(exitFailed).says("r.csv", "--infinite drop")
}

func TestFeaturesOfDataAndOfTheirBarcodesAgree(t *testing.T) {
	inFolder(t, "r.csv", rectangle, "c.csv", centred)
	barmap(t, "barcode", "r.csv", "c.csv", "-o", "bars.csv").done()
	direct := barmap(t, "features", "r.csv", "c.csv")
	equal(t, "the tables agree", barmap(t, "features", "bars.csv", "--by", "group").done().stdout == direct.stdout, true)
	near(t, "the entropy of four equal bars", direct.rows()[1].number("h0_entropy"), math.Log(4))
}

func TestTheNoticeGivesOtherDataTheSameGrid(t *testing.T) {
	inFolder(t, "r.csv", rectangle, "c.csv", circle(12, 0, 7))
	training := barmap(t, "features", "c.csv", "r.csv").done()
	_, flags, _ := strings.Cut(training.stderr, "the same columns, use ")
	test := barmap(t, append([]string{"features", "r.csv"}, strings.Fields(flags)...)...).done()
	equal(t, "the rows of r.csv agree", strings.Split(test.stdout, "\n")[1] == strings.Split(training.stdout, "\n")[2], true)
}
