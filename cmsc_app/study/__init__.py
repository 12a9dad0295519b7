"""A study and the ways to keep it. Nothing here imports Streamlit."""
