"""The traffic service's editor of the outline («типовая карта»)."""
