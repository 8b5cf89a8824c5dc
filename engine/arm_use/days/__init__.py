"""A day that several files add up to. Its result keeps what each file showed, and when."""
