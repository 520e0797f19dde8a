"""The actions that warn people, by speaker, siren, voice and phone, and `quiet`."""
