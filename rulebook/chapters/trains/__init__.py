"""TAM, SYS, VND, TRK, DBT: trains (modul 17, Tåganmälan; modul 19)."""
