package arrowio_test

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/barmap/barmap/pkg/arrowio"
	"github.com/barmap/barmap/pkg/ph"
)

func Example() {
	dir := ph.Must(os.MkdirTemp("", "example"))
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "bars.arrow")

	bars := ph.Must(ph.ParseBarcode("[0,4) (1,2] [3,inf)"))
	if err := arrowio.Write(path, bars, map[string]string{"source": "by hand"}); err != nil {
		fmt.Println(err)
	}

	t := ph.Must(arrowio.Read(path))
	fmt.Println(t.Meta["barmap.kind"], t.Meta["source"])
	fmt.Println(ph.Must(t.Barcode()))
	// Output:
	// barcode by hand
	// {[0,4), (1,2], [3,inf)}
}
