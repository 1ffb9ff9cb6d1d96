package mapped

import (
	"context"
	"fmt"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
)

// evaluate runs the jq program of an argument for its one value.
func evaluate(ctx context.Context, argument, source string, in document.Input) (any, error) {
	program, err := document.Compile(source)
	if err != nil {
		return nil, blameProgram(argument, err)
	}
	value, err := program.One(ctx, in)
	return value, blameProgram(argument, err)
}

// test runs the jq program of an argument as a condition. None is false.
func test(ctx context.Context, argument, source string, in document.Input) (bool, error) {
	if source == "" {
		return false, nil
	}
	program, err := document.Compile(source)
	if err != nil {
		return false, blameProgram(argument, err)
	}
	holds, err := program.Test(ctx, in)
	return holds, blameProgram(argument, err)
}

func blameProgram(argument string, err error) error {
	if err == nil {
		return nil
	}
	return client.Blame(argument, fmt.Errorf("%s: %w", argument, err))
}
