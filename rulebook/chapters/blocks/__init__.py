"""AVS: blocks, spärrfärd and skydd (modul 17, Avspärrning)."""
