"""Puts the firmware and a real Home Assistant through faults, and judges the result.

`plan` draws the faults, `experiment` inflicts them on one house and gathers the
`evidence`, and `verdict` judges that with the `checks`. `campaign` runs several houses
side by side. A house is one Home Assistant with its receivers and its devices.
"""
