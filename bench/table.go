//go:build linux

package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

func header(title string, columns ...string) {
	fmt.Printf("### %s\n\n", title)
	row(columns...)
	row(slices.Repeat([]string{"---"}, len(columns))...)
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

const none = "–"

// digits prints about three significant digits, with no exponent.
func digits(x float64) string {
	decimals := 3
	for limit := 1.0; decimals > 0 && x >= limit; limit *= 10 {
		decimals--
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func (r result) time() string {
	switch {
	case r.failed:
		return "failed"
	case r.stopped:
		return fmt.Sprintf("> %.0f", r.Seconds)
	case r.Seconds == 0:
		return none
	}
	return digits(r.Seconds)
}

func (r result) memory() string {
	if r.Bytes == 0 {
		return none
	}
	return fmt.Sprintf("%.0f", r.Bytes/1e6)
}

// speedUp says how many times faster ours is.
func speedUp(ours, peer result) string {
	switch {
	case peer.Seconds == 0 || !ours.finished():
		return none
	case peer.stopped:
		return "> " + digits(peer.Seconds/ours.Seconds) + "×"
	}
	return digits(peer.Seconds/ours.Seconds) + "×"
}

func memoryRatio(ours, peer result) string {
	if peer.Bytes == 0 {
		return none
	}
	return fmt.Sprintf("%.2f", ours.Bytes/peer.Bytes)
}

func list(m map[string]string, format string) string {
	var items []string
	for _, name := range slices.Sorted(maps.Keys(m)) {
		items = append(items, fmt.Sprintf(format, name, m[name]))
	}
	if items == nil {
		return "none"
	}
	return strings.Join(items, ", ")
}
