//go:build unix

package main

import (
	"fmt"
	"slices"
	"time"
)

// comparison holds a figure for each round.
type comparison struct {
	rates, references, ratios []float64
	p99s                      []time.Duration
}

// compare sets each round against the reference just before and after it, because a shared machine's speed drifts.
func compare(rounds int, reference, measured func() (throughput, error)) (c comparison, err error) {
	before, err := reference()
	for i := 0; err == nil && i < rounds; i++ {
		var round, after throughput
		if round, err = measured(); err != nil {
			break
		}
		after, err = reference()
		mean := (before.rate + after.rate) / 2
		c.rates, c.references, c.ratios = append(c.rates, round.rate), append(c.references, mean), append(c.ratios, round.rate/mean)
		c.p99s, before = append(c.p99s, round.p99), after
	}
	return c, err
}

// String gives medians, and the range of the ratio.
func (c comparison) String() string {
	return fmt.Sprintf("%.0f/s against %.0f/s: %.2f × (%.2f to %.2f), p99 %s", percentile(c.rates, 50), percentile(c.references, 50),
		percentile(c.ratios, 50), slices.Min(c.ratios), slices.Max(c.ratios), millis(percentile(c.p99s, 50)))
}
