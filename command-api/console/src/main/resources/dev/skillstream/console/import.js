// Sends the form without leaving the page, so the file that was previewed is still chosen for the import.
const form = document.getElementById("upload");
const result = document.getElementById("result");

form.zip.addEventListener("change", () => result.replaceChildren());
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new FormData(form, event.submitter);
  result.textContent = "Working…";
  const html = await fetch(location.pathname, { method: "POST", body }).then((answer) => answer.text()).catch(() => "");
  const page = new DOMParser().parseFromString(html, "text/html");
  const answer = page.getElementById("result")?.childNodes ?? page.querySelectorAll(".alert");
  result.replaceChildren(...(answer.length ? answer : ["The upload failed. The file may be too large, or you may need to sign in again."]));
});
