package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
)

// Address is the provider's source address. The makefile reads it from here.
const Address = "terraform.local/home/smartthings"

// Serve runs the provider as a plugin until Terraform is done with it.
func Serve(version string, debugging bool) error {
	return providerserver.Serve(context.Background(), func() provider.Provider { return New(version) },
		providerserver.ServeOpts{Address: Address, Debug: debugging})
}
