package dataset_test

import (
	"fmt"
	"strings"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
)

func ExamplePoints() {
	airports := ph.Must(dataset.Points("../../datasets/airports_lettered.csv", dataset.Options{Label: "name"}))
	fmt.Println(airports.Len(), airports.Columns)
	fmt.Println(airports.Label(0), airports.At(0))
	// Output:
	// 1805 [x_km y_km]
	// Apalachicola Municipal [1056.642 802.853]
}

func ExampleSpace() {
	const spreadsheet = "Distances by road\n\n;Bern;Basel;Zürich\nBern;0;95,5;125\nBasel;95,5;0;87\nZürich;125;87;0\n"
	towns := ph.Must(dataset.Space("-", dataset.Options{
		Stdin:  strings.NewReader(spreadsheet),
		Notice: func(message string) { fmt.Println(message) },
	}))
	fmt.Println(towns.Label(0), towns.Label(1), towns.Distance(0, 1))
	// Output:
	// standard input:1: skipped the text up to this line, above the header
	// standard input: read as the distances between 3 points; if the rows are points, give --format point-cloud
	// Bern Basel 95.5
}
