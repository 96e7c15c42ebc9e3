--TEST--
MediaWiki serves and edits pages from the table, while workers are killed and while the table is too small
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

getenv('MEDIAWIKI_DIR') || exit('skip slow: make test-mediawiki runs it');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Wiki;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$wiki = new Wiki(getenv('MEDIAWIKI_DIR'), ['apc.shm_size' => '32M']);
$edit = function (string $title, string $mark, int $sentences = 0) use ($wiki): void {
    $filler = str_repeat("A paragraph with a [[link]].\n\n", 40) . str_repeat('Words that make the page large. ', $sentences);
    $result = $wiki->edit($title, "<b>$mark</b>\n\n$filler");
    $result === 'Success' || print("$title was not edited: $result\n");
};
$check = fn (string $html, string $mark) => str_contains($html, "<b>$mark</b>") && !preg_match('/\n(Warning|Notice|Fatal error):/', $html)
    || print("a page lacks $mark\n");
$health = fn (): array => [$wiki->evaluate('ZM\Cache\Status::verify()'), $wiki->fpm->crashes()];

foreach (['first', 'second'] as $mark) {
    $edit('Page', $mark);
    $check($wiki->view('Page'), $mark);
    $check($wiki->view('Page'), $mark);
}
$cached = $wiki->evaluate('iterator_to_array(new APCUIterator("/pcache:idhash/", APC_ITER_VALUE))');
Show::values('served', str_contains(json_encode($cached), 'second'), $wiki->evaluate('apcu_cache_info(true)["num_hits"] > 100'), ...$health());

[$whole, $cut] = [0, 0];
for ($round = 0; $round < 30; $round++) {
    $round % 5 === 0 && $edit('Page', $mark = "round $round");
    $requests = [$wiki->request('Page'), $wiki->request('Page'), $wiki->request('Page')];
    usleep(mt_rand(0, 30_000));
    $workers = $wiki->fpm->workerPids();
    posix_kill($workers[array_rand($workers)], SIGKILL);
    foreach ($requests as $request) {
        $response = $request->response();
        $response->complete ? ++$whole && $check($response->text(), $mark) : $cut++;
    }
}
$check($wiki->view('Page'), $mark);
Show::values('killed', $whole >= 60, $cut > 0, ...$health());

$wiki->restart(['apc.shm_size' => '1M', 'zm_cache.apcu_evict' => 'any']);
foreach (range(1, 25) as $number) {
    $edit("Page_$number", "page $number", sentences: 1500);
    $check($wiki->view("Page_$number"), "page $number");
}
foreach (range(1, 25) as $number) {
    $check($wiki->view("Page_$number"), "page $number");
}
Show::values('too small', $wiki->evaluate('[ZM\Cache\Status::get()["evictions"] > 0, apcu_cache_info(true)["expunges"]]'), ...$health());
?>
--EXPECT--
"served" true true [] []
"killed" true true [] []
"too small" [true,0] [] []
