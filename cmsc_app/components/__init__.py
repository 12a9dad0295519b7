"""Controls and components that several pages share."""
