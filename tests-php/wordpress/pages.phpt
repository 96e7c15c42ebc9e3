--TEST--
Pages are the same with and without the drop-in, and a warm one asks the database less
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site();
$plain = $site->machine(dropIn: null);
$cached = $site->machine();
foreach (Site::PAGES as $label => $uri) {
    $expected = $plain->page($uri);
    echo "$label, has the post, same when cold, same when warm: ";
    Show::values(str_contains($expected, 'Words of post 1'), $cached->page($uri) === $expected, $cached->page($uri) === $expected);
}
$queries = 'get_option("blogname"); get_post_meta(get_page_by_path("post-1", OBJECT, "post")->ID); return get_num_queries();';
$cached->run($queries);
echo 'fewer queries: ';
Show::values($cached->run($queries) < $plain->run($queries));
?>
--EXPECT--
home, has the post, same when cold, same when warm: true true true
a post, has the post, same when cold, same when warm: true true true
a REST list, has the post, same when cold, same when warm: true true true
fewer queries: true
