"""KM: kontrollmöten (modul 17, Tågföljd och kontrollmöte)."""
