"""The Learn page. Each of the `lessons` turns a link into `slides`, which the `player` shows.

The numbers come from `model`. Only `page` and `player` use Streamlit.
"""
