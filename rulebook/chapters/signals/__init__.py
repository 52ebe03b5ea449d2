"""SIG: passing a signal at stop (modul 17, Signal i stopp)."""
