"""Who someone is and what their role allows. `core.people` changes it."""
