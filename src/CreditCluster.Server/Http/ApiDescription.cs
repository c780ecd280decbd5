using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace CreditCluster.Server.Http;

/// <summary>What the OpenAPI document cannot learn from the endpoints.</summary>
internal static class ApiDescription
{
    private const string Bearer = "bearer";

    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new OpenApiInfo { Title = "CreditCluster", Version = "1" };
        document.AddComponent(Bearer, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = Bearer });

        // The empty requirement says that a server may have no token.
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] }, []];
        return Task.CompletedTask;
    });
}
