terraform import smartthings_device_state.hall DEVICE_ID

# A component other than main.
terraform import smartthings_device_state.pump 'DEVICE_ID#relay2'
