<label>Expires
  <select name="days"><option value="">Never</option><option value="1">In a day</option><option value="7">In a week</option><option value="30">In 30 days</option><option value="365">In a year</option></select>
</label>
