"""The study of Dizaj and Kashani, repeated and compared with theirs."""
