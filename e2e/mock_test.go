package e2e

import (
	"testing"

	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestAModuleCanBeTestedWithAMockedListOfDevices(t *testing.T) {
	p := newProject(t, simulator.Options{})
	p.copyFrom("examples/module-mock")
	testbed.Says(t, p.terraform("test"), "1 passed, 0 failed")
	testbed.Equal(t, "calls", len(p.Calls()), 0)
}

func TestEveryOtherListCanBeMocked(t *testing.T) {
	p := newProject(t, simulator.Options{})
	p.configure(`
		data "smartthings_endpoints" "all" {}
		data "smartthings_scenes" "all" {}`)
	p.write("lists.tftest.hcl", `
		mock_provider "smartthings" {
		  mock_data "smartthings_endpoints" {
		    defaults = { endpoints = [{
		      uri = "http://hub.test/apps/api/7", base_url = "http://hub.test", url = "/apps/api/7", installation_id = "7"
		      location_id = null, location_name = "Cabin", client_id = null
		    }] }
		  }
		  mock_data "smartthings_scenes" {
		    defaults = { scenes = [{ id = "1", name = "Dusk" }] }
		  }
		}
		run "both" {
		  assert {
		    condition = alltrue([
		      data.smartthings_scenes.all.scenes[0].name == "Dusk", data.smartthings_endpoints.all.endpoints[0].location_name == "Cabin",
		    ])
		    error_message = "The lists should be the mocked ones."
		  }
		}`)
	testbed.Says(t, p.terraform("test"), "1 passed, 0 failed")
}
