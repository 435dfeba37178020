"""The strength of a shaft's sections."""
