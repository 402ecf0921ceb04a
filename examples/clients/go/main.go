// Command go optimises a synthetic case on an optimizer and prints the schedule.
package main

import (
	"context"
	"fmt"
	"os"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/client"
)

func buildCase() *v1.Case {
	return &v1.Case{
		Name:    "Synthetic dry season",
		Horizon: &v1.Horizon{Start: "2025-01-01", Step: v1.Step_STEP_MONTH, Periods: 6},
		Reservoirs: []*v1.Reservoir{{
			Name:           "upper",
			LevelStorage:   &v1.Curve{X: []float64{10e6, 60e6, 150e6}, Y: []float64{100, 120, 135}},
			TailwaterM:     new(80.0),
			DeadStorage:    &v1.Storage{Value: &v1.Storage_VolumeM3{VolumeM3: 10e6}},
			InitialStorage: &v1.Storage{Value: &v1.Storage_VolumeM3{VolumeM3: 90e6}},
			MaxStorageM3:   &v1.Series{Constant: new(150e6)},
			Plant:          &v1.Plant{CapacityKw: &v1.Series{Constant: new(12000.0)}, Coefficient: new(8.5)},
			PlanKwh:        &v1.Series{Values: []float64{1.5e6, 1.5e6, 1.5e6, 2e6, 2.5e6, 3e6}},
			InflowM3:       &v1.Series{Values: []float64{8e6, 6e6, 7e6, 12e6, 25e6, 40e6}},
			Demands: []*v1.Demand{
				{Name: "irrigation", AmountM3: &v1.Series{Values: []float64{9e6, 12e6, 29e6, 34e6, 16e6, 10e6}}},
			},
		}},
	}
}

func optimize(address string) error {
	c, err := client.New(address, client.Options{Token: os.Getenv("TAILRACE_TOKEN")})
	if err != nil {
		return err
	}
	defer c.Close()
	result, err := c.WithProgress(func(p *v1.Progress) {
		fmt.Fprintf(os.Stderr, "searching: %.0f%%\n", 100*p.GetFraction())
	}).Optimize(context.Background(), buildCase(), nil)
	if err != nil {
		return err
	}
	run := result.GetRuns()[0]
	for _, p := range run.GetReservoirs()[0].GetPeriods() {
		fmt.Printf("%s  plan %.0f kWh  schedule %.0f kWh\n", p.GetStart(), p.GetPlanKwh(), p.GetEnergyKwh())
	}
	fmt.Println("deviation", run.GetDeviation())
	return nil
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: go run ./examples/clients/go HOST:PORT")
		os.Exit(2)
	}
	if err := optimize(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
