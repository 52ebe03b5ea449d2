from tagbok.cli import main

main()
