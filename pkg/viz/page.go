package viz

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"slices"

	"github.com/yuin/goldmark"

	"github.com/barmap/barmap/internal/display"
)

// A Page is one HTML file of figures, tables and prose. It needs no other file,
// and without a network or JavaScript it shows the static pictures.
type Page struct {
	Title string
	Items []Item
	// ECharts is the path of a copy of echarts.min.js to put into the page, which
	// makes it interactive offline. If it is empty, $BARMAP_ECHARTS names the
	// copy; without that, the page fetches a pinned release when it is opened.
	ECharts string
}

const pageStyle = `body{max-width:800px;margin:2rem auto;padding:0 1rem;background:#fff;color:#1f2328;` +
	`font:16px/1.55 system-ui,sans-serif;overflow-wrap:break-word}` +
	`h1{font-size:1.7rem;line-height:1.25}h2{font-size:1.3rem;margin-top:2rem}small{color:#59636e}` +
	`code{background:#f3f5f7;padding:0 .2em}pre{overflow-x:auto}` +
	`table{border-collapse:collapse;margin-top:1rem;font-size:14px;font-variant-numeric:tabular-nums}` +
	`caption{font-size:16px;padding-bottom:.3rem;white-space:nowrap}th,td{padding:.2rem .7rem;white-space:nowrap}` +
	`th{border-bottom:1px solid #59636e}tbody tr:nth-child(even){background:#f3f5f7}`

// HTML returns the page.
func (p Page) HTML() ([]byte, error) {
	var library string
	title := p.Title
	if i := slices.IndexFunc(p.Items, func(item Item) bool { _, ok := item.(Figure); return ok }); i >= 0 {
		var err error
		if library, err = display.InlineECharts(p.ECharts); err != nil {
			return nil, err
		}
		figure := p.Items[i].(Figure)
		title = cmp.Or(title, figure.settings.title, figure.kind)
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, "<!DOCTYPE html>\n"+`<html lang="en"><head><meta charset="utf-8">`+
		`<meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,">`+
		"\n<title>%s</title>\n<style>%s</style>\n%s</head>\n<body>\n", html.EscapeString(cmp.Or(title, "barmap")), pageStyle, library)
	if p.Title != "" {
		fmt.Fprintf(&out, "<h1>%s</h1>\n", html.EscapeString(p.Title))
	}
	for _, item := range p.Items {
		if err := writeItem(&out, item); err != nil {
			return nil, err
		}
	}
	out.WriteString("</body></html>\n")
	return out.Bytes(), nil
}

func writeItem(out *bytes.Buffer, item Item) error {
	switch item := item.(type) {
	case nil:
		return errNilItem
	case Prose:
		return goldmark.Convert([]byte(item), out) // It leaves out raw HTML.
	}
	data, err := item.bundle(display.FiguresPage)
	if err == nil {
		fmt.Fprintln(out, data[display.HTML])
	}
	return err
}

// Save writes the page to a file, which appears whole or not at all.
func (p Page) Save(path string) error {
	data, err := p.HTML()
	return write(path, data, err)
}
