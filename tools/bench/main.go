//go:build unix

// Command bench measures plan and apply of many settings on a slow server,
// beside Terraform alone. docs/guides/performance.md gives the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-smartthings/internal/simulator"
)

const (
	latency   = 200 * time.Millisecond
	planRuns  = 5
	ourConfig = `
terraform {
  required_providers {
    smartthings = { source = %q }
  }
}
resource "smartthings_resource" "setting" {
  count  = %d
  path   = "/settings"
  body   = { value = count.index }
  update = { path = "/settings/s${count.index}" }
  read   = { select = ".[] | select(.name == \"s${count.index}\")" }
}`
	baselineConfig = `
resource "terraform_data" "setting" {
  count = %d
  input = { value = count.index }
}`
)

func main() {
	if os.Getenv(usageVariable) != "" {
		os.Exit(meterProvider())
	}
	var b bench
	flag.StringVar(&b.terraform, "terraform", "terraform", "the Terraform binary")
	flag.StringVar(&b.provider, "provider", "", "the built provider")
	flag.StringVar(&b.address, "address", "", "its source address")
	sizes := flag.String("sizes", "100,200,1000", "numbers of resources")
	flag.Parse()

	fmt.Println("| Resources | Step | Terraform alone | With the provider | Calls | Provider CPU | CPU per resource | Provider memory |")
	fmt.Println("|---|---|---|---|---|---|---|---|")
	for size := range strings.SplitSeq(*sizes, ",") {
		count, err := strconv.Atoi(size)
		if err == nil {
			err = b.compare(count)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

type bench struct{ terraform, provider, address string }

// sample is one run of Terraform.
type sample struct {
	elapsed time.Duration
	calls   int // after discovery
	usage
}

func (b bench) compare(count int) error {
	alone, err := b.measure(fmt.Sprintf(baselineConfig, count))
	if err != nil {
		return err
	}
	ours, err := b.measure(fmt.Sprintf(ourConfig, b.address, count))
	if err != nil {
		return err
	}
	for _, step := range []string{"plan", "apply"} {
		s := ours[step]
		fmt.Printf("| %d | %s | %.2f s | %.2f s | %d | %.2f s | %.1f ms | %d MB |\n", count, step, alone[step].elapsed.Seconds(),
			s.elapsed.Seconds(), s.calls, s.cpu.Seconds(), s.cpu.Seconds()*1000/float64(count), s.peakBytes/1e6)
	}
	return nil
}

// measure applies a configuration from nothing, then plans it with no changes.
func (b bench) measure(config string) (map[string]sample, error) {
	server, err := simulator.Start(simulator.Options{Latency: latency, Workers: 4, Unlimited: true})
	if err != nil {
		return nil, err
	}
	defer server.Close()
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	p := project{b, folder, server}
	if err := p.init(config); err != nil {
		return nil, err
	}
	apply, err := p.run("apply", "-auto-approve")
	plans := make([]sample, planRuns)
	for i := 0; i < planRuns && err == nil; i++ {
		plans[i], err = p.run("plan", "-detailed-exitcode")
	}
	slices.SortFunc(plans, func(a, b sample) int { return int(a.elapsed - b.elapsed) })
	return map[string]sample{"apply": apply, "plan": plans[planRuns/2]}, err
}
