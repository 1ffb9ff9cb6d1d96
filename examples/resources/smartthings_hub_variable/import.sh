terraform import smartthings_hub_variable.night_level 'Night level'
